package dev.crowfoot.cli.internal.script;

import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.Type;
import dev.crowfoot.cli.internal.output.Results;
import dev.crowfoot.cli.internal.script.Catalog.Relation;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code \d} and its relatives print. */
final class Descriptions {
  private final Catalog catalog;
  private final Results results;

  Descriptions(Catalog catalog, Results results) {
    this.catalog = catalog;
    this.results = results;
  }

  void listRelations(Predicate<Relation> wanted) {
    print(
        List.of("Name", "Type", "Interleaved in"),
        catalog.relations().stream()
            .filter(wanted)
            .map(r -> List.of(r.fullName(), r.isView() ? "view" : "table", r.parent())));
  }

  void listIndexes() {
    print(
        List.of("Name", "Table", "Unique"),
        catalog.allIndexes().stream()
            .map(
                row ->
                    List.of(
                        Catalog.qualified(row.get(0), row.get(2)),
                        Catalog.qualified(row.get(0), row.get(1)),
                        isYes(row.get(3)) ? "yes" : "no")));
  }

  /** Returns false if there is no such table or view. A name in the exact case is preferred. */
  boolean describe(String written) {
    String name = written.replace("`", "").replace("\"", "").replaceFirst("^public\\.", "");
    Relation found = null;
    for (Relation relation : catalog.relations()) {
      if (found == null
          ? relation.fullName().equalsIgnoreCase(name)
          : relation.fullName().equals(name)) {
        found = relation;
      }
    }
    if (found != null) {
      describe(found);
    }
    return found != null;
  }

  private void describe(Relation table) {
    results.remark((table.isView() ? "View " : "Table ") + table.fullName());
    print(
        List.of("Column", "Type", "Nullable", "Default"),
        catalog.columns(table).stream()
            .map(
                row ->
                    List.of(
                        row.get(0),
                        row.get(1),
                        isYes(row.get(2)) ? "" : "not null",
                        row.get(4).isEmpty() ? row.get(3) : "generated as " + row.get(4))));
    if (table.isView()) {
      section("Definition", catalog.viewDefinition(table), row -> row.get(0));
      return;
    }
    section("Indexes", byFirstCell(catalog.indexColumns(table)), Descriptions::index);
    section(
        "Foreign keys", byFirstCell(catalog.foreignKeyColumns(table)), Descriptions::foreignKey);
    section("Checks", catalog.checks(table), row -> row.get(0) + " CHECK (" + row.get(1) + ")");
    if (!table.parent().isEmpty()) {
      String onDelete = table.onDelete().isEmpty() ? "" : " ON DELETE " + table.onDelete();
      results.remark("Interleaved in " + table.parent() + onDelete);
    }
  }

  private static String index(List<List<String>> columns) {
    List<String> first = columns.get(0);
    String keys =
        join(
            columns.stream().filter(row -> !row.get(4).isEmpty()).toList(),
            row -> row.get(3) + (row.get(4).equals("DESC") ? " DESC" : ""));
    if (first.get(1).equals("PRIMARY_KEY")) {
      return "PRIMARY KEY " + keys;
    }
    List<List<String>> stored = columns.stream().filter(row -> row.get(4).isEmpty()).toList();
    return first.get(0)
        + (isYes(first.get(2)) ? " UNIQUE " : " ")
        + (first.get(1).equals("INDEX") ? "" : first.get(1) + " ")
        + keys
        + (stored.isEmpty() ? "" : " STORING " + join(stored, row -> row.get(3)));
  }

  private static String foreignKey(List<List<String>> columns) {
    List<String> first = columns.get(0);
    return String.join(
        " ",
        first.get(0),
        join(columns, row -> row.get(1)),
        "REFERENCES",
        Catalog.qualified(first.get(2), first.get(3)),
        join(columns, row -> row.get(4)));
  }

  private static String join(List<List<String>> rows, Function<List<String>, String> text) {
    return rows.stream().map(text).collect(Collectors.joining(", ", "(", ")"));
  }

  private static Collection<List<List<String>>> byFirstCell(List<List<String>> rows) {
    Map<String, List<List<String>>> groups = new LinkedHashMap<>();
    rows.forEach(row -> groups.computeIfAbsent(row.get(0), key -> new ArrayList<>()).add(row));
    return groups.values();
  }

  /** A flag is a BOOL in some views and dialects, and text in others. */
  private static boolean isYes(String flag) {
    return flag.equals("true") || flag.equals("YES");
  }

  private <T> void section(String title, Collection<T> items, Function<T, String> text) {
    if (!items.isEmpty()) {
      results.remark(title + ":");
      items.forEach(item -> results.remark("    " + text.apply(item)));
    }
  }

  private void print(List<String> names, Stream<List<String>> lines) {
    List<Column> columns = names.stream().map(name -> new Column(name, Type.STRING)).toList();
    RowBlock block = RowBlock.of(RowType.of(columns), lines.toList());
    Iterator<Row> rows = IntStream.range(0, block.rows()).mapToObj(block::row).iterator();
    results.print(columns, () -> rows.hasNext() ? rows.next() : null);
  }
}
