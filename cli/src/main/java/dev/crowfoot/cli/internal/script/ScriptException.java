package dev.crowfoot.cli.internal.script;

/** What stopped a script. The message is complete, and is printed as it is. */
public final class ScriptException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The {@code place} is such as {@code file.sql:3}, or empty. */
  ScriptException(String place, String problem) {
    super((place.isEmpty() ? "" : place + ": ") + "ERROR: " + problem);
  }
}
