package dev.crowfoot.internal.rpc;

import dev.crowfoot.internal.error.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the files that settings name. It blocks, so it runs in {@link Rpc#offload}. */
public final class LocalFiles {
  private static final int MAX_BYTES = 16 << 20;
  private static final int MAX_PATH_SHOWN = 300;

  private LocalFiles() {}

  /** Returns the bytes of a file, or fails with an error that calls it "the {@code what} file". */
  public static byte[] read(String what, String path) {
    String problem;
    try (InputStream in = Files.newInputStream(Path.of(path))) {
      byte[] content = in.readNBytes(MAX_BYTES + 1);
      if (content.length <= MAX_BYTES) {
        return content;
      }
      problem = "is larger than 16 MiB";
    } catch (NoSuchFileException e) {
      problem = "does not exist";
    } catch (AccessDeniedException e) {
      problem = "may not be read by this user";
    } catch (IOException | InvalidPathException e) {
      problem = "cannot be read";
    }
    // A key that was pasted in place of its path must not be repeated.
    throw Errors.invalid(
        path.length() > MAX_PATH_SHOWN
            ? "The " + what + " file must be given by its path, not by its content."
            : "The " + what + " file " + path + " " + problem + ".");
  }
}
