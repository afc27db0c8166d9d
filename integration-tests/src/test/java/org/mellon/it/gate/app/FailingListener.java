package org.mellon.it.gate.app;

import jakarta.faces.context.ExceptionHandler;
import jakarta.faces.context.ExceptionHandlerWrapper;
import jakarta.faces.event.PhaseEvent;
import jakarta.faces.event.PhaseId;
import jakarta.faces.event.PhaseListener;

/** Throws on input that it does not expect, and carries on, as an application with a lenient exception handler does. */
public class FailingListener implements PhaseListener {
    private static final long serialVersionUID = 1L;

    @Override
    public PhaseId getPhaseId() {
        return PhaseId.RESTORE_VIEW;
    }

    @Override
    public void beforePhase(PhaseEvent event) {
        if (event.getFacesContext().getExternalContext().getRequestHeaderMap().containsKey("Fail")) {
            event.getFacesContext()
                    .setExceptionHandler(new Lenient(event.getFacesContext().getExceptionHandler()));
            throw new IllegalArgumentException("An unexpected header");
        }
    }

    private static final class Lenient extends ExceptionHandlerWrapper {
        Lenient(ExceptionHandler wrapped) {
            super(wrapped);
        }

        @Override
        public void handle() {
            // Such a handler only logs.
        }
    }
}
