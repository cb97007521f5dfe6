package dev.crowfoot.cli.internal.output;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** RFC 4180. NULL is an empty field, and the empty string is {@code ""}. */
final class CsvWriter implements ResultWriter {
  /** The signs that start a formula, and their full-width forms. */
  private static final String FORMULA_SIGNS = "=+-@＝＋－＠";

  private final Writer out;
  private final boolean toTerminal;
  private final boolean[] guarded;

  CsvWriter(Writer out, List<Column> columns, boolean raw, boolean toTerminal) throws IOException {
    this.out = out;
    this.toTerminal = toTerminal;
    this.guarded = new boolean[columns.size()];
    for (int i = 0; i < guarded.length; i++) {
      guarded[i] = !raw && !Cells.isNumber(columns.get(i).type());
      out.write(i == 0 ? "" : ",");
      writeField(columns.get(i).name(), !raw);
    }
    out.write("\r\n");
  }

  @Override
  public void write(Row row) throws IOException {
    for (int i = 0; i < guarded.length; i++) {
      if (i > 0) {
        out.write(',');
      }
      String text = row.getString(i);
      if (text != null) {
        writeField(text, guarded[i]);
      }
    }
    out.write("\r\n");
  }

  private void writeField(String text, boolean guard) throws IOException {
    String field = guard && startsFormula(text) ? "'" + text : text;
    if (toTerminal) {
      field = Text.printable(field);
    }
    if (needsQuotes(field)) {
      out.write('"');
      out.write(field.replace("\"", "\"\""));
      out.write('"');
    } else {
      out.write(field);
    }
  }

  private static boolean startsFormula(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (i == 0 && (c == '\t' || c == '\r')) {
        return true;
      }
      if (c > ' ') {
        return FORMULA_SIGNS.indexOf(c) >= 0;
      }
    }
    return false;
  }

  /**
   * Some spreadsheets split at semicolons and tabs too, which could start a formula in mid-text.
   */
  private static boolean needsQuotes(String field) {
    for (int i = 0; i < field.length(); i++) {
      char c = field.charAt(i);
      if (c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t') {
        return true;
      }
    }
    return field.isEmpty();
  }
}
