package dev.crowfoot.cli;

import java.nio.file.Path;
import java.util.stream.Stream;

/** A real terminal, in a tmux server that has a socket of its own. */
final class Tmux implements AutoCloseable {
  private final Path directory;

  /** Runs the command. When that ends, the screen says {@code [exit STATUS]}. */
  Tmux(Path directory, String... arguments) throws Exception {
    Programs.require("tmux");
    this.directory = directory;
    StringBuilder command = new StringBuilder("trap : INT; '" + Programs.CROWFOOT + "'");
    for (String argument : arguments) {
      command.append(" '").append(argument).append("'");
    }
    command.append("; echo \"[exit $?]\"; read line");
    tmux("new-session", "-d", "-x", "100", "-y", "200", "sh", "-c", command.toString());
  }

  /** Types text, and no Enter. */
  Tmux type(String text) throws Exception {
    // A semicolon at the end of an argument would end tmux's own command.
    tmux("send-keys", "-l", "--", text.replaceFirst(";$", "\\\\;"));
    return this;
  }

  Tmux press(String key) throws Exception {
    tmux("send-keys", key);
    return this;
  }

  Tmux enter(String line) throws Exception {
    return type(line).press("Enter");
  }

  /** Waits until the screen ends with this text, blanks aside, and returns the screen. */
  String awaitEnd(String text) throws Exception {
    Programs.await(
        () -> screen().endsWith(text), () -> "No '" + text + "' at the end of:\n" + screen());
    return screen();
  }

  void awaitText(String text) throws Exception {
    Programs.await(() -> screen().contains(text), () -> "No '" + text + "' in:\n" + screen());
  }

  @Override
  public void close() throws Exception {
    tmux("kill-server");
  }

  private String screen() throws Exception {
    return tmux("capture-pane", "-p").stripTrailing();
  }

  private String tmux(String... arguments) throws Exception {
    Stream<String> server = Stream.of("tmux", "-u", "-f", "/dev/null", "-S", "tmux.socket");
    String[] words = Stream.concat(server, Stream.of(arguments)).toArray(String[]::new);
    return Programs.run(directory, words).output();
  }
}
