package dev.crowfoot.testkit;

import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.PlanNode;
import com.google.spanner.v1.QueryPlan;
import com.google.spanner.v1.ResultSetStats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans and statistics in Spanner's form. The emulator has no planner, so the plan is always one.
 */
final class QueryPlans {
  private static final List<String> OPERATORS =
      List.of("Distributed Union", "Serialize Result", "Scan");

  private QueryPlans() {}

  static Result addTo(Result result, ExecuteSqlRequest.QueryMode mode) {
    ResultSetStats.Builder stats = result.statsBuilder();
    return switch (mode) {
      case PLAN -> result.withoutRows().withStats(stats.setQueryPlan(plan(null)));
      case PROFILE ->
          result.withStats(
              stats.setQueryPlan(plan(operatorStats(result))).setQueryStats(totals(result)));
      case WITH_STATS -> result.withStats(stats.setQueryStats(totals(result)));
      case WITH_PLAN_AND_STATS ->
          result.withStats(stats.setQueryPlan(plan(null)).setQueryStats(totals(result)));
      default -> result;
    };
  }

  private static QueryPlan plan(@Nullable Struct operatorStats) {
    QueryPlan.Builder plan = QueryPlan.newBuilder();
    for (int index = 0; index < OPERATORS.size(); index++) {
      PlanNode.Builder node =
          PlanNode.newBuilder()
              .setIndex(index)
              .setKind(PlanNode.Kind.RELATIONAL)
              .setDisplayName(OPERATORS.get(index));
      if (index + 1 < OPERATORS.size()) {
        node.addChildLinksBuilder().setChildIndex(index + 1);
      } else {
        node.setMetadata(fields("scan_type", "TableScan", "scan_target", "table"));
      }
      plan.addPlanNodes(operatorStats == null ? node : node.setExecutionStats(operatorStats));
    }
    return plan.build();
  }

  private static Struct operatorStats(Result result) {
    return Struct.newBuilder()
        .putFields("rows", measure(Long.toString(result.rowCount()), "rows"))
        .putFields("latency", measure("1", "msecs"))
        .build();
  }

  private static Struct totals(Result result) {
    return fields("rows_returned", Long.toString(result.rowCount()), "elapsed_time", "1 msecs");
  }

  private static Value measure(String total, String unit) {
    return Value.newBuilder().setStructValue(fields("total", total, "unit", unit)).build();
  }

  private static Struct fields(String name, String value, String otherName, String otherValue) {
    return Struct.newBuilder()
        .putFields(name, Chunks.string(value))
        .putFields(otherName, Chunks.string(otherValue))
        .build();
  }
}
