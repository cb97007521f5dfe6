package dev.crowfoot.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import com.google.spanner.v1.PlanNode;
import com.google.spanner.v1.QueryPlan;
import com.google.spanner.v1.ResultSetStats;
import dev.crowfoot.Column;
import dev.crowfoot.SpannerException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanRowsTest {
  @Test
  void operatorsAreDrawnAsATree() {
    Value latency =
        Value.newBuilder()
            .setStructValue(
                Struct.newBuilder()
                    .putFields("total", text("1.5"))
                    .putFields("unit", text("msecs")))
            .build();
    byte[] plan =
        plan(
            List.of(
                node("Cross Apply")
                    .addChildLinks(link(1, "Input"))
                    .addChildLinks(link(4, "Map"))
                    .setExecutionStats(Struct.newBuilder().putFields("latency", latency)),
                node("Filter").addChildLinks(link(2, "")).addChildLinks(link(3, "Condition")),
                node("Scan").setMetadata(Struct.newBuilder().putFields("scan_target", text("pet"))),
                node("Function")
                    .setKind(PlanNode.Kind.SCALAR)
                    .setShortRepresentation(
                        PlanNode.ShortRepresentation.newBuilder().setDescription("$id > $sq"))
                    .addChildLinks(link(5, "")),
                node("Limit"),
                node("Aggregate")));

    assertThat(PlanRows.rows(plan, false))
        .containsExactly(
            List.of("Cross Apply"),
            List.of("+- [Input] Filter (Condition: $id > $sq)"),
            List.of("|  +- Scan (scan_target: pet)"),
            List.of("|  +- [Subquery] Aggregate"),
            List.of("+- [Map] Limit"));
    assertThat(PlanRows.rows(plan, true).get(0))
        .containsExactly("Cross Apply", "latency: 1.5 msecs");
    assertThat(PlanRows.columns(true))
        .extracting(Column::name)
        .containsExactly("QUERY PLAN", "EXECUTION STATS");
  }

  @Test
  void aMissingPlanIsOneRow() {
    assertThat(PlanRows.rows(null, false)).containsExactly(List.of("No query plan"));
  }

  @Test
  void aDeepPlanWithBadLinksIsDrawnOnce() {
    List<PlanNode.Builder> chain =
        IntStream.range(0, 10_000)
            .mapToObj(i -> node("N").addChildLinks(link(i + 1, "")).addChildLinks(link(0, "")))
            .toList();
    List<List<Object>> rows = PlanRows.rows(plan(chain), false);
    assertThat(rows).hasSize(10_000);
    assertThat((String) rows.get(9_999).get(0)).hasSizeLessThan(400);
    assertThatThrownBy(() -> PlanRows.rows(new byte[] {10, 5}, false))
        .isInstanceOf(SpannerException.class);
  }

  private static PlanNode.Builder node(String name) {
    return PlanNode.newBuilder().setKind(PlanNode.Kind.RELATIONAL).setDisplayName(name);
  }

  private static PlanNode.ChildLink.Builder link(int child, String type) {
    return PlanNode.ChildLink.newBuilder().setChildIndex(child).setType(type);
  }

  private static Value text(String text) {
    return Value.newBuilder().setStringValue(text).build();
  }

  private static byte[] plan(List<PlanNode.Builder> nodes) {
    QueryPlan.Builder plan = QueryPlan.newBuilder();
    nodes.forEach(plan::addPlanNodes);
    return ResultSetStats.newBuilder().setQueryPlan(plan).build().toByteArray();
  }
}
