package dev.crowfoot.cli.internal.output;

import dev.crowfoot.Row;
import java.io.IOException;

/** Writes one result in one format, in bounded memory. */
interface ResultWriter {
  void write(Row row) throws IOException;

  /** Writes any rows that have been held back. */
  default void release() throws IOException {}

  /** Ends a result that is whole. */
  default void finish(long rows) throws IOException {}
}
