package dev.crowfoot.cli.internal.command;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.cli.internal.output.Format;
import dev.crowfoot.cli.internal.output.Messages;
import dev.crowfoot.cli.internal.output.Results;
import dev.crowfoot.cli.internal.output.Stdio;
import dev.crowfoot.cli.internal.script.Script;
import dev.crowfoot.cli.internal.script.ScriptException;
import dev.crowfoot.cli.internal.script.Session;
import dev.crowfoot.cli.internal.shell.Shell;
import dev.crowfoot.emulator.Emulator;
import dev.crowfoot.internal.error.Errors;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** {@code crowfoot} with no subcommand: runs scripts, or the shell. */
@Command(
    name = "crowfoot",
    sortOptions = false,
    customSynopsis = {
      "crowfoot [URL] [-e SQL | -f FILE]... [OPTION]...",
      "       crowfoot serve [URL] [OPTION]...    serve the Go and .NET clients",
      "       crowfoot emulator [--port PORT]     run the emulator for other programs"
    },
    description = {
      "",
      "Runs SQL on Cloud Spanner. With neither -e nor -f it reads standard input,",
      "which on a terminal is an interactive shell.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  crowfoot                            a shell on a temporary database",
      "  crowfoot --dialect postgresql       the same in PostgreSQL's dialect",
      "  crowfoot -f examples/bank.sql       run a script on a temporary database",
      "  crowfoot projects/P/instances/I/databases/D -f schema.sql",
      "  crowfoot projects/P/instances/I/databases/D --format csv \\",
      "      -e 'SELECT * FROM account' > account.csv",
      "",
      "Exit status: 0 for success, 1 for an error, 2 for a wrong command line."
    })
final class SqlCommand implements Commands.Action {
  private static final char REPLACEMENT_CHARACTER = 0xFFFD;

  @Parameters(
      arity = "0..1",
      paramLabel = "URL",
      description =
          "projects/P/instances/I/databases/D[;name=value]..., or a JDBC URL. Without one, a"
              + " temporary database on a local emulator.")
  @Nullable String url;

  @Option(
      names = {"-e", "-c", "--execute"},
      paramLabel = "SQL",
      description = "Run these statements.")
  List<String> texts = new ArrayList<>();

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      description = "Run this script; - is standard input.")
  List<Path> files = new ArrayList<>();

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), csv or json.")
  String format = "table";

  @Option(names = "--raw", description = "In csv, put no ' before text that looks like a formula.")
  boolean raw;

  @Option(
      names = "--dialect",
      paramLabel = "DIALECT",
      description = "googlesql (default) or postgresql, for a new database.")
  @Nullable String dialect;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of scripts that are not in UTF-8 or UTF-16.")
  @Nullable String encoding;

  @Option(names = "--trace", description = "Show each call made to Spanner.")
  boolean trace;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final Stdio stdio;
  private final Messages messages;

  SqlCommand(Stdio stdio, Messages messages) {
    this.stdio = stdio;
    this.messages = messages;
  }

  @Override
  public int run(CommandLine commandLine) throws IOException {
    Results results = new Results(stdio, chosenFormat(commandLine), raw);
    Dialect wanted = chosenDialect(commandLine);
    Charset charset = chosenEncoding(commandLine);
    List<Script> scripts = scripts(commandLine, charset);
    try (Emulator emulator = url == null ? Emulator.start() : null;
        Session session = new Session(options(emulator, wanted), results, messages, charset);
        OnExit onSignal = new OnExit(session::abandon)) {
      session.tracing(trace);
      if (session.dialect() != wanted && wanted != null) {
        throw Errors.precondition(
            "The database's dialect is " + session.dialect() + ", and --dialect cannot change it");
      }
      if (scripts.isEmpty()) {
        Shell.run(session, stdio, messages, Commands.version());
      }
      try {
        scripts.forEach(session::run);
      } catch (ScriptException e) {
        // Caught here so that it is printed before the rollback that it leads to.
        messages.print(String.valueOf(e.getMessage()));
        return Commands.FAILURE;
      }
    }
    ClassList.keep();
    return 0;
  }

  private DatabaseOptions options(@Nullable Emulator emulator, @Nullable Dialect wanted) {
    DatabaseOptions.Builder builder;
    if (emulator == null) {
      DatabaseOptions parsed = DatabaseOptions.parse(String.valueOf(url));
      parsed.warnings().forEach(warning -> messages.print("crowfoot: warning: " + warning));
      builder = parsed.toBuilder();
    } else {
      messages.print("Using a temporary database on a local emulator. Its data is lost on exit.");
      builder =
          DatabaseOptions.builder("crowfoot", "local", "temp")
              .set(Settings.ENDPOINT, emulator.endpoint())
              .set(Settings.AUTO_CONFIG_EMULATOR, true);
    }
    return (wanted == null ? builder : builder.set(Settings.DIALECT, wanted)).build();
  }

  /** Returns the scripts in the order given, or none for the shell. */
  private List<Script> scripts(CommandLine commandLine, @Nullable Charset charset) {
    List<Script> scripts = new ArrayList<>();
    Iterator<String> nextText = texts.iterator();
    Iterator<Path> nextFile = files.iterator();
    for (OptionSpec option : commandLine.getParseResult().matchedOptions()) {
      if (option.longestName().equals("--execute")) {
        String text = nextText.next();
        if (text.indexOf(REPLACEMENT_CHARACTER) >= 0) {
          throw new ParameterException(
              commandLine,
              "The text after -e is not valid in this locale's encoding. Put it in a file, and"
                  + " name the encoding with --encoding.");
        }
        scripts.add(Script.ofText("-e", text));
      } else if (option.longestName().equals("--file")) {
        Path file = nextFile.next();
        scripts.add(
            file.toString().equals("-")
                ? Script.ofStandardInput(stdio.in(), charset)
                : Script.ofFile(file, charset, "crowfoot"));
      }
    }
    if (scripts.isEmpty() && !stdio.isInteractive()) {
      scripts.add(Script.ofStandardInput(stdio.in(), charset));
    }
    return scripts;
  }

  private Format chosenFormat(CommandLine commandLine) {
    Format chosen = Format.named(format);
    if (chosen == null) {
      throw new ParameterException(
          commandLine, "--format takes table, csv or json, not " + format + ".");
    }
    return chosen;
  }

  private @Nullable Dialect chosenDialect(CommandLine commandLine) {
    if (dialect == null) {
      return null;
    }
    return switch (dialect.toLowerCase(Locale.ROOT)) {
      case "googlesql", "google_standard_sql" -> Dialect.GOOGLE_STANDARD_SQL;
      case "postgresql", "postgres", "pg" -> Dialect.POSTGRESQL;
      default ->
          throw new ParameterException(
              commandLine, "--dialect takes googlesql or postgresql, not " + dialect + ".");
    };
  }

  private @Nullable Charset chosenEncoding(CommandLine commandLine) {
    try {
      return encoding == null ? null : Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(
          commandLine,
          "--encoding takes a name such as UTF-8, windows-1252 or Shift_JIS, not "
              + encoding
              + ".");
    }
  }
}
