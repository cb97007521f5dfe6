package dev.crowfoot.emulator;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;

/** Downloads Google's release of the emulator for Linux. */
final class Download {
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final long MAX_BYTES = 1L << 30;
  private static final int BAR_WIDTH = 40;

  private Download() {}

  /** Returns the name that releases have for the machine's processor. */
  static String architecture(Machine machine) {
    return switch (machine.architecture()) {
      case "x86_64" -> "amd64";
      case "aarch64" -> "arm64";
      default -> machine.architecture();
    };
  }

  /** The program appears whole or not at all, so two processes may download at once. */
  static void install(Machine machine, Path program) throws IOException {
    String architecture = architecture(machine);
    if (!architecture.equals("amd64") && !architecture.equals("arm64")) {
      throw new IOException("there is no release for " + architecture);
    }
    String version = Installation.VERSION;
    String file = "cloud-spanner-emulator_linux_" + architecture + "-" + version + ".tar.gz";
    URI source = URI.create(machine.releases() + "/" + version + "/" + file);
    try {
      Path directory = Files.createDirectories(Objects.requireNonNull(program.getParent()));
      Path scratch = Files.createTempDirectory(directory, "download");
      try {
        Path archive = scratch.resolve(file);
        fetch(source, archive, machine.progress());
        Files.move(unpack(archive, scratch), program, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        delete(scratch);
      }
    } catch (UnknownHostException e) {
      throw new IOException("cannot reach " + source.getHost(), e);
    } catch (FileSystemException e) {
      throw new IOException("cannot write " + e.getMessage(), e);
    }
  }

  private static void fetch(URI source, Path archive, PrintStream progress) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) source.toURL().openConnection();
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    try {
      if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw new IOException(source + " answered HTTP " + connection.getResponseCode());
      }
      progress.println("Downloading " + source + " (only this once)");
      try (InputStream in = connection.getInputStream();
          OutputStream out = Files.newOutputStream(archive)) {
        copy(in, out, connection.getContentLengthLong(), progress);
      }
    } finally {
      connection.disconnect();
    }
  }

  /** The bar only grows, so it reads as well in a log file as on a terminal. */
  private static void copy(InputStream in, OutputStream out, long length, PrintStream progress)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    long received = 0;
    long drawn = 0;
    progress.println(length > 0 ? "0%" + " ".repeat(BAR_WIDTH - 6) + "100%" : "One # for each MiB");
    try {
      for (int count; (count = in.read(buffer)) >= 0; ) {
        out.write(buffer, 0, count);
        received += count;
        if (received > MAX_BYTES) {
          throw new IOException("the file is larger than 1 GiB");
        }
        for (long due = length > 0 ? received * BAR_WIDTH / length : received >> 20;
            drawn < due;
            drawn++) {
          progress.print('#');
          progress.flush();
        }
      }
    } finally {
      progress.println();
    }
    if (received < length) {
      throw new IOException(
          "the download broke off after " + received + " of " + length + " bytes");
    }
  }

  private static Path unpack(Path archive, Path directory) throws IOException {
    Programs.run(
        Duration.ofMinutes(5), "tar", "-xzf", archive.toString(), "-C", directory.toString());
    Path program = directory.resolve(Installation.PROGRAM);
    if (!Files.isRegularFile(program, LinkOption.NOFOLLOW_LINKS)) {
      throw new IOException("the archive holds no " + Installation.PROGRAM);
    }
    return Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  private static void delete(Path directory) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
