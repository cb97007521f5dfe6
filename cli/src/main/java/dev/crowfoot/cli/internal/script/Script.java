package dev.crowfoot.cli.internal.script;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Statements and backslash commands from a file, a stream, an argument or the keyboard. */
public final class Script {
  private interface Opener {
    Reader open() throws IOException;
  }

  private final String name;
  private final @Nullable Path file;
  private final Opener opener;

  private Script(String name, @Nullable Path file, Opener opener) {
    this.name = name;
    this.file = file;
    this.opener = opener;
  }

  /** Returns text as a script. With an empty name, its errors give no place. */
  public static Script ofText(String name, String text) {
    String withLineFeeds = text.replace("\r\n", "\n").replace('\r', '\n');
    return new Script(name, null, () -> new StringReader(withLineFeeds));
  }

  public static Script ofStandardInput(InputStream in, @Nullable Charset encoding) {
    return new Script("<stdin>", null, () -> new ScriptReader(in, encoding));
  }

  /**
   * Returns a file as a script. A regular file is decoded once now, so that one in the wrong
   * encoding is refused before half of it has run.
   *
   * @param place what asked for the file, for an error
   */
  public static Script ofFile(Path file, @Nullable Charset encoding, String place) {
    if (Files.isDirectory(file) || !Files.isReadable(file)) {
      String reason =
          Files.isDirectory(file)
              ? "it is a directory"
              : Files.notExists(file) ? "there is no such file" : "permission is denied";
      throw new ScriptException(place, "Cannot read " + file + ": " + reason + ".");
    }
    Script script =
        new Script(
            file.toString(),
            file,
            () -> new ScriptReader(new FileInputStream(file.toFile()), encoding));
    if (Files.isRegularFile(file)) {
      try (Reader reader = script.open()) {
        reader.transferTo(Writer.nullWriter());
      } catch (IOException e) {
        throw script.unreadable(e);
      }
    }
    return script;
  }

  String name() {
    return name;
  }

  Reader open() throws IOException {
    return opener.open();
  }

  /** Returns a path as seen from the script's own directory. */
  Path resolve(Path other) {
    return file == null ? other : file.resolveSibling(other);
  }

  /** Returns {@code name:line}, or "" for what was typed in the shell. */
  String place(int line) {
    return name.isEmpty() ? "" : name + ":" + line;
  }

  ScriptException unreadable(IOException cause) {
    String reason = String.valueOf(cause.getMessage());
    return cause instanceof ScriptReader.UndecodableException undecodable
        ? new ScriptException(place(undecodable.line), reason)
        : new ScriptException("", "Cannot read " + name + ": " + reason);
  }
}
