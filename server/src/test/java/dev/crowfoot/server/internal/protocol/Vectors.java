package dev.crowfoot.server.internal.protocol;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/** The file of test vectors that the clients use too. */
final class Vectors {
  private Vectors() {}

  static Map<String, byte[]> startingWith(String prefix) {
    Map<String, byte[]> vectors = new LinkedHashMap<>();
    try {
      for (String line : Files.readAllLines(Path.of("../docs/protocol-vectors.txt"))) {
        if (line.startsWith(prefix)) {
          String[] parts = line.substring(prefix.length()).split(" ");
          vectors.put(parts[0], HexFormat.of().parseHex(parts[1]));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return vectors;
  }
}
