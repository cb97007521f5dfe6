package dev.crowfoot.server.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The name of a Unix domain socket, which only its owner can ever open. */
final class SocketFile {
  /** What every platform takes. */
  private static final int MAX_PATH_BYTES = 102;

  private static final int FILE_TYPE_MASK = 0xF000;
  private static final int FILE_TYPE_SOCKET = 0xC000;

  /** Starts to listen at a path. */
  interface Binder {
    void bind(Path path) throws IOException;
  }

  private final Path path;
  private final @Nullable Object identity;
  private final AtomicBoolean removed = new AtomicBoolean();

  private SocketFile(Path path) throws IOException {
    this.path = path;
    this.identity = attributes(path).fileKey();
  }

  /** Binds out of others' reach, then moves the socket to {@code path}. Replaces a stale one. */
  static SocketFile create(Path path, Binder binder) throws IOException {
    Path parent = Objects.requireNonNullElse(path.getParent(), path);
    if (path.toString().getBytes(UTF_8).length > MAX_PATH_BYTES) {
      throw new IOException(
          "the path is too long for a socket, which has " + MAX_PATH_BYTES + " bytes");
    }
    try {
      removeIfStale(path);
      if (!Files.isDirectory(parent)) {
        Files.createDirectories(parent);
      }
      // Short, because it must fit the same limit.
      Path staging = parent.resolve("." + ThreadLocalRandom.current().nextInt(100_000));
      Path staged = staging.resolve("s");
      createPrivateDirectory(staging);
      try {
        binder.bind(staged);
        if (isPosix(path)) {
          Files.setPosixFilePermissions(staged, PosixFilePermissions.fromString("rw-------"));
        }
        Files.move(staged, path);
      } finally {
        Files.deleteIfExists(staged);
        Files.delete(staging);
      }
      return new SocketFile(path);
    } catch (AccessDeniedException e) {
      throw new IOException("permission denied", e);
    }
  }

  /** Removes the name, unless it has come to mean another server's socket. */
  void remove() {
    try {
      if (!removed.getAndSet(true) && Objects.equals(identity, attributes(path).fileKey())) {
        Files.delete(path);
      }
    } catch (IOException e) {
      System.getLogger("dev.crowfoot")
          .log(System.Logger.Level.DEBUG, "The socket could not be removed.", e);
    }
  }

  private static void removeIfStale(Path path) throws IOException {
    if (!Files.exists(path, NOFOLLOW_LINKS)) {
      return;
    }
    if (!isSocket(path)) {
      throw new IOException("a file that is not a socket is there");
    }
    try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      probe.configureBlocking(false);
      if (!probe.connect(UnixDomainSocketAddress.of(path))) {
        probe.finishConnect();
      }
    } catch (ConnectException nobodyListens) {
      Files.deleteIfExists(path);
      return;
    }
    throw new IOException("another server is listening there");
  }

  private static boolean isSocket(Path path) throws IOException {
    if (!path.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      return attributes(path).isOther();
    }
    int mode = (Integer) Files.getAttribute(path, "unix:mode", NOFOLLOW_LINKS);
    return (mode & FILE_TYPE_MASK) == FILE_TYPE_SOCKET;
  }

  private static void createPrivateDirectory(Path directory) throws IOException {
    if (isPosix(directory)) {
      Files.createDirectory(
          directory,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      return;
    }
    // On Windows the socket inherits this list, and keeps it when it is moved.
    AclFileAttributeView access =
        Files.getFileAttributeView(Files.createDirectory(directory), AclFileAttributeView.class);
    access.setAcl(
        List.of(
            AclEntry.newBuilder()
                .setType(AclEntryType.ALLOW)
                .setPrincipal(access.getOwner())
                .setPermissions(EnumSet.allOf(AclEntryPermission.class))
                .setFlags(AclEntryFlag.FILE_INHERIT)
                .build()));
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static BasicFileAttributes attributes(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
  }
}
