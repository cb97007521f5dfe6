package dev.crowfoot.cli.internal.output;

import dev.crowfoot.Row;
import dev.crowfoot.Type;

/** How a value looks in a table. */
final class Cells {
  /** What only NULL looks like: the text NULL is shown in quotes. */
  static final String NULL = "NULL";

  private static final String DIM_NULL = "\033[2m" + NULL + "\033[0m";

  private Cells() {}

  static boolean isNumber(Type type) {
    return switch (type.code()) {
      case INT64, FLOAT32, FLOAT64, NUMERIC, PG_NUMERIC, PG_OID, ENUM -> true;
      default -> false;
    };
  }

  /** Returns the cell's printable lines. */
  static String[] lines(Row row, int column) {
    String text = row.getString(column);
    if (text == null) {
      return new String[] {NULL};
    }
    String[] lines = Text.printable(text).split("\n", -1);
    if (lines.length == 1 && text.strip().equals(NULL)) {
      lines[0] = '"' + lines[0] + '"';
    }
    return lines;
  }

  /** Returns one of a cell's lines as it is written. */
  static String styled(String[] lines, int index, boolean styles) {
    return styles && lines.length == 1 && lines[0].equals(NULL) ? DIM_NULL : lines[index];
  }
}
