package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.Rows;
import dev.crowfoot.internal.row.BlockRow;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import java.util.List;

/** A cursor over rows in memory, so that they are read by the same code as rows from the server. */
final class ListRows extends BlockRow implements Rows {
  private final RowType type;
  private final RowBlock block;
  private int index = -1;

  ListRows(List<Column> columns, List<? extends List<?>> rows) {
    this.type = RowType.of(columns);
    this.block = RowBlock.of(type, rows);
  }

  @Override
  public boolean next() {
    index = Math.min(index + 1, block.rows());
    return index < block.rows();
  }

  @Override
  protected RowBlock block() {
    return block;
  }

  @Override
  protected int index() {
    return index;
  }

  @Override
  public List<Column> columns() {
    return type.columns();
  }

  @Override
  public int indexOf(String name) {
    return type.indexOf(name);
  }

  @Override
  public Row row() {
    return block.row(index);
  }

  @Override
  public void cancel() {
    // There is no call to stop.
  }

  @Override
  public void close() {
    // There is nothing to release.
  }
}
