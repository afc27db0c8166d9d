package org.mellon.internal.config.apache;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.config.Faults;

/** Finds directives that we skip, although they set a variable that this file's rules use. */
record ApacheSideEffects(List<Directive> directives, Faults faults) {

    /** A condition must not quietly see nothing where Apache would have set a variable for it. */
    void checkVariable(String variable) {
        setters(variable)
                .forEach(directive -> faults.error(
                        directive.origin(),
                        "A condition uses " + variable + ", but " + directive.name() + " does not run here.",
                        "Set it as a request attribute or in the environment, and wrap this line in <IfModule !"
                                + ApacheConditionals.OWN_MODULE + ">."));
    }

    boolean sets(String variable) {
        return setters(variable).findAny().isPresent();
    }

    private Stream<Directive> setters(String variable) {
        Pattern setter = Pattern.compile("(?i)(?:setenv|(?:setenvif|browsermatch|rewriterule).*)[ \\[,=]"
                + Pattern.quote(variable) + "([ =:,\\]].*)?");
        return directives.stream()
                .flatMap(Directive::flattened)
                .filter(directive -> setter.matcher(directive.plain()).matches());
    }
}
