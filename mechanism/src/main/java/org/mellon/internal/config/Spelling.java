package org.mellon.internal.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the name that was probably meant. */
public final class Spelling {

    private Spelling() {}

    /** Returns the closest name that is at most so many edits away, ignoring case. */
    public static Optional<String> closest(String written, Collection<String> names, int maxEdits) {
        return names.stream()
                .filter(name -> Math.abs(name.length() - written.length()) <= maxEdits)
                .filter(name -> edits(written, name) <= maxEdits)
                .min(Comparator.comparingInt(name -> edits(written, name)));
    }

    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replaced = diagonal + (from.regionMatches(true, i, to, j, 1) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[to.length()];
    }
}
