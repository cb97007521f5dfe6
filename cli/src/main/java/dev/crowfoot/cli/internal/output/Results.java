package dev.crowfoot.cli.internal.output;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Standard output. One thread prints, and another may call {@link #tick}. */
public final class Results {
  private final ReentrantLock lock = new ReentrantLock();
  private final Writer out;
  private final boolean toTerminal;
  private final boolean styles;
  private final boolean raw;
  private Format format;
  private boolean expanded;
  private @Nullable ResultWriter current;
  private boolean currentHasSeenTick;
  private @Nullable IOException failure;

  /** With {@code raw}, CSV does not guard text that a spreadsheet would run. */
  public Results(Stdio stdio, Format format, boolean raw) {
    this.toTerminal = stdio.outIsTerminal();
    Charset charset = toTerminal ? stdio.terminalCharset() : StandardCharsets.UTF_8;
    this.out = new BufferedWriter(new OutputStreamWriter(stdio.out(), charset), 1 << 16);
    this.styles = toTerminal && stdio.allowsStyles();
    this.format = format;
    this.raw = raw;
  }

  public Format format() {
    return format;
  }

  public void format(Format newFormat) {
    format = newFormat;
  }

  public boolean isExpanded() {
    return expanded;
  }

  public void expanded(boolean on) {
    expanded = on;
  }

  /**
   * Prints rows until {@code rows} gives null. If it throws, the rows before that are printed.
   *
   * @throws OutputFailure if the output cannot be written
   */
  public void print(List<Column> columns, Supplier<@Nullable Row> rows) {
    try {
      ResultWriter writer = open(columns);
      try {
        long count = 0;
        for (Row row; (row = rows.get()) != null; count++) {
          write(writer, row);
        }
        detach();
        writer.finish(count);
      } finally {
        detach();
        writer.release();
        out.flush();
      }
    } catch (IOException e) {
      throw new OutputFailure(e);
    }
  }

  /** Prints a line for people, such as {@code UPDATE 1}. CSV and JSON hold rows only. */
  public void remark(String text) {
    if (format == Format.TABLE) {
      try {
        out.write(Text.printable(text));
        out.write('\n');
        out.flush();
      } catch (IOException e) {
        throw new OutputFailure(e);
      }
    }
  }

  /** Lets out the rows of a slow result, such as a change stream's, that sit in a buffer. */
  public void tick() {
    if (!lock.tryLock()) {
      return;
    }
    try {
      if (current != null && currentHasSeenTick) {
        current.release();
        out.flush();
      }
      currentHasSeenTick = true;
    } catch (IOException e) {
      failure = e;
    } finally {
      lock.unlock();
    }
  }

  private ResultWriter open(List<Column> columns) throws IOException {
    return switch (format) {
      case CSV -> new CsvWriter(out, columns, raw, toTerminal);
      case JSON -> new JsonWriter(out, columns);
      case TABLE ->
          expanded
              ? new ExpandedWriter(out, columns, styles)
              : new TableWriter(out, columns, styles);
    };
  }

  private void write(ResultWriter writer, Row row) throws IOException {
    lock.lock();
    try {
      if (failure != null) {
        throw failure;
      }
      if (current == null) {
        current = writer;
        currentHasSeenTick = false;
      }
      writer.write(row);
    } finally {
      lock.unlock();
    }
  }

  private void detach() {
    lock.lock();
    try {
      current = null;
    } finally {
      lock.unlock();
    }
  }
}
