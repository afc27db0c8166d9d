package org.mellon.internal.saml.idp.metadata;

/** A fault that spoils one entity or group, but not the document around it. The message is a clause. */
final class InvalidEntityException extends Exception {
    private static final long serialVersionUID = 1L;

    InvalidEntityException(String clause) {
        super(clause, null, false, false);
    }
}
