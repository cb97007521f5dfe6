package dev.crowfoot.cli.internal.script;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * The one place where a script's bytes become text. It honours a byte-order mark, recognises UTF-16
 * without one, turns every line end into a line feed, and never replaces a byte it cannot decode.
 * It hands over what has arrived without waiting for more, so a pipe can feed it line by line.
 */
final class ScriptReader extends Reader {
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private final InputStream in;
  private final @Nullable Charset chosen;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 15).limit(0);
  private final CharBuffer characters = CharBuffer.allocate(1 << 15).limit(0);
  private @Nullable CharsetDecoder decoder;
  private boolean ended;
  private int line = 1;
  private char previous = '\n';

  /** Some of a script is not text in its encoding. */
  static final class UndecodableException extends IOException {
    private static final long serialVersionUID = 1L;

    final int line;

    UndecodableException(int line, Charset charset) {
      super(
          "This line is not valid "
              + charset
              + " text. Name the script's encoding with --encoding, such as"
              + " --encoding windows-1252.");
      this.line = line;
    }
  }

  /** A byte-order mark overrides the {@code chosen} encoding. With neither, it is detected. */
  ScriptReader(InputStream in, @Nullable Charset chosen) {
    this.in = in;
    this.chosen = chosen;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (decoder == null) {
      decoder = detect().newDecoder();
    }
    int count = 0;
    while (count < length && (characters.hasRemaining() || (count == 0 && decodeMore(decoder)))) {
      char c = characters.get();
      if (c == 0) {
        // NUL is valid in most encodings, but in a script it means that this is the wrong one.
        characters.position(characters.position() - 1);
        if (count > 0) {
          break;
        }
        throw new UndecodableException(line, decoder.charset());
      }
      // Files that were joined have a mark at the start of each.
      boolean dropped =
          (c == '\n' && previous == '\r')
              || (c == BYTE_ORDER_MARK && (previous == '\n' || previous == '\r'));
      previous = c;
      if (!dropped) {
        boolean endsLine = c == '\n' || c == '\r';
        buffer[offset + count++] = endsLine ? '\n' : c;
        line += endsLine ? 1 : 0;
      }
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** The text before a bad byte is handed over first, so that the error has the right line. */
  private boolean decodeMore(CharsetDecoder from) throws IOException {
    characters.clear();
    try {
      while (true) {
        CoderResult result = from.decode(bytes, characters, ended);
        if (characters.position() > 0) {
          return true;
        }
        if (result.isError()) {
          throw new UndecodableException(line, from.charset());
        }
        if (ended) {
          return false;
        }
        fill();
      }
    } finally {
      characters.flip();
    }
  }

  private void fill() throws IOException {
    bytes.compact();
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
  }

  private Charset detect() throws IOException {
    while (bytes.remaining() < 4 && !ended) {
      fill();
    }
    if (startsWith(0xEF, 0xBB, 0xBF)) {
      return StandardCharsets.UTF_8;
    } else if (startsWith(0xFF, 0xFE, 0, 0) || startsWith(0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32");
    } else if (startsWith(0xFF, 0xFE) || startsWith(0xFE, 0xFF)) {
      return StandardCharsets.UTF_16;
    } else if (chosen != null) {
      return chosen;
    } else if (bytes.remaining() >= 2 && (bytes.get(0) == 0) != (bytes.get(1) == 0)) {
      // SQL starts with an ASCII character, half of which is zero in UTF-16.
      return bytes.get(0) == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }

  private boolean startsWith(int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= bytes.remaining() || Byte.toUnsignedInt(bytes.get(i)) != mark[i]) {
        return false;
      }
    }
    return true;
  }
}
