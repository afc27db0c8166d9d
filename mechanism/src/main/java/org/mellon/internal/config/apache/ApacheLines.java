package org.mellon.internal.config.apache;

import com.google.common.collect.AbstractIterator;
import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.TextFiles;

/**
 * Cuts an Apache file into logical lines: continuations joined, comments and blank lines left out. It cuts them as
 * they are asked for, so that a file of too many is refused before they fill the heap.
 */
final class ApacheLines extends AbstractIterator<ApacheLines.Line> {

    /** A line, and where it begins. */
    record Line(String text, String origin) {}

    private final Resource.Local file;
    private final Iterator<String> physical;
    private int number;

    private ApacheLines(Resource.Local file, String text) {
        this.file = file;
        this.physical = text.lines().iterator();
    }

    static Iterator<Line> of(Resource.Local file) throws BadValue {
        try {
            return new ApacheLines(file, TextFiles.read(file));
        } catch (IOException e) {
            throw new BadValue(
                    "Cannot read " + file + ": " + TextFiles.describe(e) + ".", "Name a readable Apache file.");
        }
    }

    @Override
    protected @Nullable Line computeNext() {
        while (physical.hasNext()) {
            int first = number + 1;
            String text = TextFiles.withoutMarks(joined()).strip();
            if (!text.isEmpty() && !text.startsWith("#")) {
                return new Line(text, file + ":" + first);
            }
        }
        return endOfData();
    }

    private String joined() {
        StringBuilder joined = new StringBuilder();
        while (true) {
            String line = physical.next();
            number++;
            if (!line.endsWith("\\") || !physical.hasNext()) {
                return joined.append(line).toString();
            }
            joined.append(line, 0, line.length() - 1);
        }
    }
}
