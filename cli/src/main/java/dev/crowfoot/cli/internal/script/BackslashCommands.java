package dev.crowfoot.cli.internal.script;

import dev.crowfoot.cli.internal.output.Format;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;

/** Carries out a backslash command. */
final class BackslashCommands {
  private final Session session;
  private final Script script;
  private final String place;

  BackslashCommands(Session session, Script script, String place) {
    this.session = session;
    this.script = script;
    this.place = place;
  }

  void run(String line, Consumer<Script> include) {
    // A semicolon at the end is a habit, not part of the argument.
    String[] words = line.strip().replaceFirst("\\s*;$", "").split("\\s+", 2);
    String argument = words.length > 1 ? words[1] : "";
    BackslashCommand command = BackslashCommand.spelled(words[0]);
    if (command == null) {
      throw new ScriptException(place, "There is no command " + words[0] + ". \\? lists them.");
    }
    if (!command.allows(argument)) {
      throw misuse(command);
    }
    Descriptions descriptions = new Descriptions(session.catalog(), session.results);
    switch (command) {
      case DESCRIBE -> {
        if (argument.isEmpty()) {
          descriptions.listRelations(relation -> true);
        } else if (!descriptions.describe(argument)) {
          throw new ScriptException(place, "There is no table or view named " + argument + ".");
        }
      }
      case TABLES -> descriptions.listRelations(relation -> !relation.isView());
      case VIEWS -> descriptions.listRelations(Catalog.Relation::isView);
      case INDEXES -> descriptions.listIndexes();
      case INCLUDE -> include.accept(Script.ofFile(path(argument), session.encoding, place));
      case INCLUDE_RELATIVE ->
          include.accept(Script.ofFile(script.resolve(path(argument)), session.encoding, place));
      case EXPANDED ->
          session.results.expanded(
              toggle(command, argument, "Expanded display", session.results.isExpanded()));
      case FORMAT -> chooseFormat(argument);
      case TIMING -> session.timing = toggle(command, argument, "Timing", session.timing);
      case TRACE ->
          session.tracing(toggle(command, argument, "Tracing", session.monitor.isTracing()));
      case HELP -> session.messages.print(BackslashCommand.help());
      case QUIT -> session.hasQuit = true;
    }
  }

  private void chooseFormat(String name) {
    Format format = name.isEmpty() ? session.results.format() : Format.named(name);
    if (format == null) {
      throw misuse(BackslashCommand.FORMAT);
    }
    session.results.format(format);
    session.messages.print("The output format is " + format + ".");
  }

  private boolean toggle(BackslashCommand command, String argument, String what, boolean was) {
    boolean on =
        switch (argument.toLowerCase(Locale.ROOT)) {
          case "" -> !was;
          case "on" -> true;
          case "off" -> false;
          default -> throw misuse(command);
        };
    session.messages.print(what + (on ? " is on." : " is off."));
    return on;
  }

  private Path path(String argument) {
    String name = argument.replaceFirst("^(['\"])(.*)\\1$", "$2");
    try {
      return Path.of(
          name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name);
    } catch (InvalidPathException e) {
      throw new ScriptException(place, "Cannot read " + name + ": " + e.getReason() + ".");
    }
  }

  private ScriptException misuse(BackslashCommand command) {
    return new ScriptException(place, "Write this as " + command.usage());
  }
}
