package dev.crowfoot.cli.internal.output;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/**
 * An aligned table. Rows are measured a page at a time, so that a result of any size streams. If a
 * later page needs wider columns, the header is written again.
 */
final class TableWriter implements ResultWriter {
  private static final int PAGE_ROWS = 1000;
  private static final int PAGE_CHARACTERS = 1 << 20;

  /** A longer cell overflows its column, so that one huge value does not pad every other row. */
  private static final int MAX_WIDTH = 1000;

  private final Writer out;
  private final boolean styles;
  private final String[] names;
  private final boolean[] rightAligned;
  private final int[] widths;
  private final List<String[][]> page = new ArrayList<>();
  private final StringBuilder line = new StringBuilder();
  private long pageCharacters;
  private boolean headerDue = true;

  TableWriter(Writer out, List<Column> columns, boolean styles) {
    this.out = out;
    this.styles = styles;
    this.names = new String[columns.size()];
    this.rightAligned = new boolean[names.length];
    this.widths = new int[names.length];
    for (int i = 0; i < names.length; i++) {
      names[i] = Text.printableLine(columns.get(i).name());
      rightAligned[i] = Cells.isNumber(columns.get(i).type());
      widths[i] = Text.width(names[i]);
    }
  }

  @Override
  public void write(Row row) throws IOException {
    String[][] cells = new String[names.length][];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = Cells.lines(row, i);
      for (String text : cells[i]) {
        pageCharacters += text.length() + 1;
        int width = Text.width(text);
        if (width > widths[i] && width <= MAX_WIDTH) {
          widths[i] = width;
          headerDue = true;
        }
      }
    }
    page.add(cells);
    if (page.size() == PAGE_ROWS || pageCharacters >= PAGE_CHARACTERS) {
      release();
    }
  }

  @Override
  public void release() throws IOException {
    for (String[][] cells : page) {
      writeHeaderIfDue();
      writeRow(cells);
    }
    page.clear();
    pageCharacters = 0;
  }

  @Override
  public void finish(long rows) throws IOException {
    release();
    writeHeaderIfDue();
    out.write("(" + Text.count(rows, "row") + ")\n\n");
  }

  private void writeHeaderIfDue() throws IOException {
    if (!headerDue) {
      return;
    }
    headerDue = false;
    for (int i = 0; i < names.length; i++) {
      int spare = widths[i] - Text.width(names[i]);
      line.append(i == 0 ? " " : "| ");
      pad(spare / 2).append(names[i]);
      pad(spare - spare / 2 + 1);
    }
    endLine();
    for (int i = 0; i < names.length; i++) {
      line.append(i == 0 ? "" : "+").append("-".repeat(widths[i] + 2));
    }
    endLine();
  }

  /** A plus sign after a line of a cell says that the cell goes on below. */
  private void writeRow(String[][] cells) throws IOException {
    boolean more = true;
    for (int index = 0; more; index++) {
      more = false;
      for (int i = 0; i < cells.length; i++) {
        line.append(i == 0 ? " " : "| ");
        if (index >= cells[i].length) {
          pad(widths[i] + 1);
          continue;
        }
        int spare = widths[i] - Text.width(cells[i][index]);
        boolean goesOn = index + 1 < cells[i].length;
        pad(rightAligned[i] ? spare : 0).append(Cells.styled(cells[i], index, styles));
        pad(rightAligned[i] ? 0 : spare).append(goesOn ? '+' : ' ');
        more |= goesOn;
      }
      endLine();
    }
  }

  private StringBuilder pad(int spaces) {
    for (int i = 0; i < spaces; i++) {
      line.append(' ');
    }
    return line;
  }

  private void endLine() throws IOException {
    int end = line.length();
    while (end > 0 && line.charAt(end - 1) == ' ') {
      end--;
    }
    line.setLength(end);
    out.append(line.append('\n'));
    line.setLength(0);
  }
}
