package dev.crowfoot.cli.internal.output;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** One line for each column of each row, for rows too wide for a table. */
final class ExpandedWriter implements ResultWriter {
  private static final int RULE_WIDTH = 40;

  private final Writer out;
  private final boolean styles;
  private final List<String> names;
  private final int nameWidth;
  private long number;

  ExpandedWriter(Writer out, List<Column> columns, boolean styles) {
    this.out = out;
    this.styles = styles;
    this.names = columns.stream().map(column -> Text.printableLine(column.name())).toList();
    this.nameWidth = names.stream().mapToInt(Text::width).max().orElse(0);
  }

  @Override
  public void write(Row row) throws IOException {
    String title = "-[ RECORD " + ++number + " ]";
    out.write(title + "-".repeat(Math.max(1, RULE_WIDTH - title.length())) + "\n");
    for (int i = 0; i < names.size(); i++) {
      String[] lines = Cells.lines(row, i);
      for (int index = 0; index < lines.length; index++) {
        String name = index == 0 ? names.get(i) : "";
        out.write(name + " ".repeat(nameWidth - Text.width(name)) + " | ");
        out.write(Cells.styled(lines, index, styles));
        out.write(index + 1 < lines.length ? "+\n" : "\n");
      }
    }
  }

  @Override
  public void finish(long rows) throws IOException {
    out.write("(" + Text.count(rows, "row") + ")\n\n");
  }
}
