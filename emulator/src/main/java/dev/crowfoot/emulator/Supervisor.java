package dev.crowfoot.emulator;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;

/**
 * Runs the emulator under a small script that kills it when the script's standard input ends. This
 * JVM holds the other end of that pipe, which the system closes however the JVM dies; a shutdown
 * hook would miss {@code kill -9}.
 */
final class Supervisor {
  private static final int STOP_SECONDS = 20;

  private final Process script;
  private final OutputTail output;

  private Supervisor(Process script) {
    this.script = script;
    this.output = OutputTail.of(script);
  }

  static Supervisor start(Installation.Commands commands) {
    List<String> command = File.separatorChar == '\\' ? powerShell(commands) : posixShell(commands);
    try {
      return new Supervisor(new ProcessBuilder(command).redirectErrorStream(true).start());
    } catch (IOException e) {
      throw new EmulatorException("The Spanner emulator did not start: " + e.getMessage(), e);
    }
  }

  boolean isAlive() {
    return script.isAlive();
  }

  boolean awaitExit(long millis) throws InterruptedException {
    return script.waitFor(millis, TimeUnit.MILLISECONDS);
  }

  String describeExit() {
    String said = output.text();
    return "ended with status " + script.exitValue() + (said.isEmpty() ? "." : ":\n" + said);
  }

  void stop() {
    try {
      script.getOutputStream().close();
      if (script.waitFor(STOP_SECONDS, TimeUnit.SECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      // The pipe is closed, so the script finishes the job unattended.
      Thread.currentThread().interrupt();
      return;
    } catch (IOException e) {
      // The script cannot be told, so it is killed below.
    }
    script.descendants().forEach(ProcessHandle::destroyForcibly);
    script.destroyForcibly();
  }

  /**
   * The terminal's signals are ignored, because Ctrl-C in a shell must cancel a statement and leave
   * the database. So is TERM, which is often sent to a whole process group: the owner decides.
   */
  private static List<String> posixShell(Installation.Commands commands) {
    String script =
        String.join(
            "\n",
            "trap '' INT QUIT HUP TERM PIPE",
            "exec 3<&0 </dev/null",
            quote(commands.run(), " ", "'\\''") + " 3<&- &",
            "emulator=$!",
            "exec >/dev/null 2>&1",
            "(read -r _ <&3; kill -9 $emulator) &",
            "watcher=$!",
            "wait $emulator",
            "status=$?",
            "kill -9 $watcher",
            "wait",
            quote(commands.cleanUp(), " ", "'\\''"),
            "exit $status");
    return List.of("/bin/sh", "-c", script);
  }

  private static List<String> powerShell(Installation.Commands commands) {
    List<String> run = commands.run();
    String script =
        String.join(
            "\n",
            "$p = Start-Process -PassThru -WindowStyle Hidden -FilePath "
                + quote(run.subList(0, 1), "", "''")
                + " -ArgumentList "
                + quote(run.subList(1, run.size()), ",", "''"),
            "try {",
            "  $owner = [Console]::OpenStandardInput().ReadAsync((New-Object byte[] 1), 0, 1)",
            "  while (-not $p.HasExited -and -not $owner.Wait(200)) {}",
            "} finally {",
            "  if (-not $p.HasExited) { $p.Kill(); $p.WaitForExit() }",
            commands.cleanUp().isEmpty() ? "" : "  & " + quote(commands.cleanUp(), " ", "''"),
            "}",
            "exit $p.ExitCode");
    String encoded = Base64.getEncoder().encodeToString(script.getBytes(StandardCharsets.UTF_16LE));
    return List.of(
        "powershell.exe",
        "-NoProfile",
        "-NonInteractive",
        "-InputFormat",
        "None",
        "-EncodedCommand",
        encoded);
  }

  private static String quote(List<String> words, String separator, String escapedQuote) {
    StringJoiner joined = new StringJoiner(separator);
    for (String word : words) {
      joined.add("'" + word.replace("'", escapedQuote) + "'");
    }
    return joined.toString();
  }
}
