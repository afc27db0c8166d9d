package org.mellon.internal.runtime;

import java.util.Map;

/**
 * Whether logins can succeed now.
 *
 * @param details the state of each thing that they depend on, in words
 */
public record Readiness(boolean ready, Map<String, String> details) {}
