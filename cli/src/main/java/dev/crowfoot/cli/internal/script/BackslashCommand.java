package dev.crowfoot.cli.internal.script;

import org.jspecify.annotations.Nullable;

/** The table of backslash commands, from which help and completion follow. */
public enum BackslashCommand {
  DESCRIBE("\\d", "[NAME]", "list tables and views, or describe one"),
  TABLES("\\dt", "", "list tables"),
  VIEWS("\\dv", "", "list views"),
  INDEXES("\\di", "", "list indexes"),
  INCLUDE("\\i", "FILE", "run a script"),
  INCLUDE_RELATIVE("\\ir", "FILE", "run a script, found from the including script's directory"),
  EXPANDED("\\x", "[on|off]", "show each column on a line of its own"),
  FORMAT("\\format", "[table|csv|json]", "choose how results are written"),
  TIMING("\\timing", "[on|off]", "show how long each statement takes"),
  TRACE("\\trace", "[on|off]", "show each call made to Spanner"),
  HELP("\\?", "", "show this help"),
  QUIT("\\q", "", "leave, and roll back any open transaction");

  private final String spelling;
  private final String argument;
  private final String meaning;

  BackslashCommand(String spelling, String argument, String meaning) {
    this.spelling = spelling;
    this.argument = argument;
    this.meaning = meaning;
  }

  public String spelling() {
    return spelling;
  }

  public String meaning() {
    return meaning;
  }

  /** Returns whether a piece of a script is a command and not SQL. */
  public static boolean isOne(String piece) {
    return piece.startsWith("\\");
  }

  /** Returns the command that is spelled so. As in psql, a {@code +} may follow those that list. */
  public static @Nullable BackslashCommand spelled(String word) {
    for (BackslashCommand command : values()) {
      if (word.equals(command.spelling)
          || (word.startsWith("\\d") && word.equals(command.spelling + "+"))) {
        return command;
      }
    }
    return null;
  }

  /** Returns how the command is written, such as {@code \i FILE}. */
  String usage() {
    return argument.isEmpty() ? spelling : spelling + " " + argument;
  }

  boolean allows(String given) {
    return given.isEmpty() ? argument.isEmpty() || argument.startsWith("[") : !argument.isEmpty();
  }

  static String help() {
    StringBuilder help = new StringBuilder();
    for (BackslashCommand command : values()) {
      help.append(String.format("  %-26s%s\n", command.usage(), command.meaning));
    }
    return help
        + "\nEnd a statement with a semicolon. Tab completes, Ctrl-R searches the history,"
        + "\nCtrl-C cancels and Ctrl-D leaves.";
  }
}
