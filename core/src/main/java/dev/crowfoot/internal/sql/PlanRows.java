package dev.crowfoot.internal.sql;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import com.google.spanner.v1.PlanNode;
import com.google.spanner.v1.ResultSetStats;
import dev.crowfoot.Column;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The result of EXPLAIN: a query plan drawn as a tree, one row for each relational operator. */
public final class PlanRows {
  private static final Column PLAN = new Column("QUERY PLAN", Type.STRING);
  private static final Column STATS = new Column("EXECUTION STATS", Type.STRING);

  /** Deeper operators are indented no further, which keeps the drawing linear in size. */
  private static final int MAX_INDENT = 300;

  /**
   * An operator waiting to be drawn, behind {@code branch}; its children go behind {@code indent}.
   */
  private record Line(PlanNode node, String role, String branch, String indent) {}

  private record Child(PlanNode node, String role) {}

  private final List<PlanNode> nodes;

  /** Each node is drawn once, even if links are shared or form a cycle. */
  private final boolean[] seen;

  private PlanRows(List<PlanNode> nodes) {
    this.nodes = nodes;
    this.seen = new boolean[nodes.size()];
  }

  public static List<Column> columns(boolean analyze) {
    return analyze ? List.of(PLAN, STATS) : List.of(PLAN);
  }

  /** Draws the plan in an encoded {@code ResultSetStats}. There is always at least one row. */
  public static List<List<Object>> rows(byte @Nullable [] resultSetStats, boolean analyze) {
    ResultSetStats stats;
    try {
      stats = ResultSetStats.parseFrom(resultSetStats == null ? new byte[0] : resultSetStats);
    } catch (InvalidProtocolBufferException e) {
      throw Errors.malformed("The query plan is malformed");
    }
    List<PlanNode> nodes = stats.getQueryPlan().getPlanNodesList();
    return nodes.isEmpty()
        ? List.of(row("No query plan", figures(stats.getQueryStats()), analyze))
        : new PlanRows(nodes).draw(analyze);
  }

  private List<List<Object>> draw(boolean analyze) {
    List<List<Object>> rows = new ArrayList<>();
    Deque<Line> pending = new ArrayDeque<>();
    seen[0] = true;
    pending.push(new Line(nodes.get(0), "", "", ""));
    while (!pending.isEmpty()) {
      Line line = pending.pop();
      String role = line.role().isEmpty() ? "" : "[" + line.role() + "] ";
      String label = line.branch() + role + label(line.node());
      rows.add(row(label, figures(line.node().getExecutionStats()), analyze));
      List<Child> children = children(line.node());
      String indent = line.indent();
      for (int i = children.size() - 1; i >= 0; i--) {
        String step = i == children.size() - 1 ? "   " : "|  ";
        String deeper = indent.length() < MAX_INDENT ? indent + step : indent;
        pending.push(
            new Line(children.get(i).node(), children.get(i).role(), indent + "+- ", deeper));
      }
    }
    return rows;
  }

  /** Finds the operators below one, looking through expressions for their subqueries. */
  private List<Child> children(PlanNode parent) {
    List<Child> children = new ArrayList<>();
    Deque<PlanNode> expressions = new ArrayDeque<>(List.of(parent));
    for (boolean direct = true; !expressions.isEmpty(); direct = false) {
      for (PlanNode.ChildLink link : expressions.remove().getChildLinksList()) {
        PlanNode child = node(link);
        if (child != null && !seen[link.getChildIndex()]) {
          seen[link.getChildIndex()] = true;
          if (child.getKind() == PlanNode.Kind.SCALAR) {
            expressions.add(child);
          } else {
            children.add(new Child(child, direct ? link.getType() : "Subquery"));
          }
        }
      }
    }
    return children;
  }

  private String label(PlanNode node) {
    StringJoiner details = new StringJoiner(", ", " (", ")").setEmptyValue("");
    for (Map.Entry<String, Value> field : sorted(node.getMetadata()).entrySet()) {
      String value = plain(field.getValue());
      if (!value.isEmpty() && !field.getKey().equals("subquery_cluster_node")) {
        details.add(field.getKey() + ": " + value);
      }
    }
    for (PlanNode.ChildLink link : node.getChildLinksList()) {
      PlanNode child = node(link);
      if (child != null && child.hasShortRepresentation() && !link.getType().isEmpty()) {
        details.add(link.getType() + ": " + child.getShortRepresentation().getDescription());
      }
    }
    return node.getDisplayName() + details;
  }

  private @Nullable PlanNode node(PlanNode.ChildLink link) {
    int index = link.getChildIndex();
    return index >= 0 && index < nodes.size() ? nodes.get(index) : null;
  }

  /** Lists each statistic as its total and unit, leaving out means and histograms. */
  private static String figures(Struct stats) {
    StringJoiner figures = new StringJoiner(", ");
    for (Map.Entry<String, Value> field : sorted(stats).entrySet()) {
      Struct parts = field.getValue().getStructValue();
      String name = field.getKey();
      String figure = plain(field.getValue());
      if (parts.containsFields("num_executions")) {
        name = "executions";
        figure = plain(parts, "num_executions");
      } else if (parts.containsFields("total")) {
        String unit = plain(parts, "unit");
        figure = plain(parts, "total") + (unit.isEmpty() || unit.equals("rows") ? "" : " " + unit);
      }
      if (!figure.isEmpty()) {
        figures.add(name + ": " + figure);
      }
    }
    return figures.toString();
  }

  private static Map<String, Value> sorted(Struct struct) {
    return new TreeMap<>(struct.getFieldsMap());
  }

  private static String plain(Struct struct, String field) {
    return plain(struct.getFieldsOrDefault(field, Value.getDefaultInstance()));
  }

  private static String plain(Value value) {
    if (value.hasNumberValue()) {
      double number = value.getNumberValue();
      return number == (double) (long) number
          ? Long.toString((long) number)
          : Double.toString(number);
    }
    return value.hasBoolValue() ? Boolean.toString(value.getBoolValue()) : value.getStringValue();
  }

  private static List<Object> row(String plan, String stats, boolean analyze) {
    return analyze ? List.of(plan, stats) : List.of(plan);
  }
}
