package dev.crowfoot.cli.internal.shell;

import dev.crowfoot.ConnectionState;
import dev.crowfoot.cli.internal.output.Messages;
import dev.crowfoot.cli.internal.output.Stdio;
import dev.crowfoot.cli.internal.script.Script;
import dev.crowfoot.cli.internal.script.ScriptException;
import dev.crowfoot.cli.internal.script.Session;
import java.io.IOError;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.locks.ReentrantLock;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** Reads what is typed at a terminal and runs it, until the user leaves. */
public final class Shell {
  private static final int HISTORY_ENTRIES = 2000;

  private final Session session;
  private final Messages messages;
  private final LineReader reader;
  private final ReentrantLock lock = new ReentrantLock();
  private @Nullable Thread running;

  private Shell(Session session, Messages messages, LineReader reader) {
    this.session = session;
    this.messages = messages;
    this.reader = reader;
  }

  public static void run(Session session, Stdio stdio, Messages messages, String version)
      throws IOException {
    try (Terminal terminal = openTerminal(stdio)) {
      LineReader reader =
          LineReaderBuilder.builder()
              .appName("crowfoot")
              .terminal(terminal)
              .parser(new InputParser(session.dialect()))
              .completer(new Completions(session.catalog(), session.dialect()))
              .variable(LineReader.HISTORY_SIZE, HISTORY_ENTRIES)
              // JLine would otherwise give ! and \ meanings of its own, and so change the SQL.
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
              .option(LineReader.Option.CASE_INSENSITIVE, true)
              .option(LineReader.Option.COMPLETE_MATCHER_TYPO, false)
              .option(LineReader.Option.INSERT_TAB, true)
              .build();
      Shell shell = new Shell(session, messages, reader);
      shell.keepHistory(stdio.variable("CROWFOOT_HISTORY"));
      terminal.handle(Terminal.Signal.INT, signal -> shell.cancel());
      messages.print("Crowfoot " + version + ". Type \\? for help and \\q to leave.");
      shell.loop();
    }
  }

  private static Terminal openTerminal(Stdio stdio) throws IOException {
    return TerminalBuilder.builder()
        .system(true)
        .systemOutput(TerminalBuilder.SystemOutput.SysErrOrSysOut)
        .encoding(stdio.terminalCharset())
        .graphemeCluster(false)
        .dumb(true)
        .build();
  }

  private void loop() {
    while (!session.hasQuit()) {
      String input;
      try {
        String state = stateMark(session.state());
        reader.setVariable(
            LineReader.SECONDARY_PROMPT_PATTERN, session.databaseId() + "%M" + state + "> ");
        input = reader.readLine(session.databaseId() + "=" + state + "> ");
      } catch (UserInterruptException discarded) {
        continue;
      } catch (EndOfFileException | IOError leftOrHungUp) {
        return;
      }
      execute(InputParser.meaning(input, session.dialect()));
    }
  }

  private void execute(String input) {
    setRunning(Thread.currentThread());
    try {
      session.run(Script.ofText("", input));
    } catch (ScriptException e) {
      messages.print(String.valueOf(e.getMessage()));
    } finally {
      setRunning(null);
      // A Ctrl-C that came too late must not cancel the next statement.
      Thread.interrupted();
    }
  }

  /** An interrupt, unlike Connection.cancel, also stops a statement that is about to be sent. */
  private void cancel() {
    lock.lock();
    try {
      if (running != null) {
        running.interrupt();
      }
    } finally {
      lock.unlock();
    }
  }

  private void setRunning(@Nullable Thread thread) {
    lock.lock();
    try {
      running = thread;
    } finally {
      lock.unlock();
    }
  }

  /** As in psql: {@code *} in a transaction and {@code !} in one that has failed. */
  private static String stateMark(ConnectionState state) {
    String transaction =
        switch (state.status()) {
          case IDLE, CLOSED -> "";
          case PENDING, READ_WRITE -> "*";
          case READ_ONLY -> "*(read-only)";
          case ROLLBACK_ONLY -> "!";
        };
    return state.batch() == ConnectionState.Batch.NONE
        ? transaction
        : transaction + "(" + state.batch() + " batch)";
  }

  /** Statements hold data, so only their author may read the file. */
  private void keepHistory(String configured) {
    Path file =
        configured.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".crowfoot_history")
            : Path.of(configured);
    try {
      if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      } else {
        Files.createFile(file);
      }
    } catch (FileAlreadyExistsException fromAnEarlierRun) {
      if (!Files.isRegularFile(file) || !Files.isWritable(file)) {
        return;
      }
    } catch (IOException e) {
      messages.print("The history will not be saved: " + file + " cannot be created.");
      return;
    }
    reader.setVariable(LineReader.HISTORY_FILE, file);
  }
}
