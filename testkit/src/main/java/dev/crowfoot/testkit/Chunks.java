package dev.crowfoot.testkit;

import com.google.protobuf.ListValue;
import com.google.protobuf.Value;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts and merges values by the rules of {@code chunked_value}. The places where a value can be cut
 * are numbered from 0, so that the rest of a value after point p has that value's points from p on.
 */
final class Chunks {
  private Chunks() {}

  static boolean canCut(Value value) {
    return value.hasStringValue() || value.hasListValue();
  }

  /** An element that cannot be cut has one point, which lies before it. */
  static int points(Value value) {
    if (value.hasStringValue()) {
      String text = value.getStringValue();
      return text.codePointCount(0, text.length()) + 1;
    }
    int points = 0;
    for (Value element : value.getListValue().getValuesList()) {
      points += points(element);
    }
    return Math.max(points, 1);
  }

  static Value before(Value value, int point) {
    return piece(value, point, true);
  }

  static Value after(Value value, int point) {
    return point == 0 ? value : piece(value, point, false);
  }

  static Value merge(Value head, Value tail) {
    if (head.hasStringValue()) {
      return string(head.getStringValue() + tail.getStringValue());
    }
    List<Value> merged = new ArrayList<>(head.getListValue().getValuesList());
    List<Value> rest = tail.getListValue().getValuesList();
    int last = merged.size() - 1;
    if (last >= 0
        && !rest.isEmpty()
        && canCut(merged.get(last))
        && merged.get(last).getKindCase() == rest.get(0).getKindCase()) {
      merged.set(last, merge(merged.get(last), rest.get(0)));
      rest = rest.subList(1, rest.size());
    }
    merged.addAll(rest);
    return list(merged);
  }

  static Value string(String text) {
    return Value.newBuilder().setStringValue(text).build();
  }

  static Value list(List<Value> elements) {
    return Value.newBuilder().setListValue(ListValue.newBuilder().addAllValues(elements)).build();
  }

  private static Value piece(Value value, int point, boolean head) {
    if (value.hasStringValue()) {
      String text = value.getStringValue();
      int at = text.offsetByCodePoints(0, point);
      return string(head ? text.substring(0, at) : text.substring(at));
    }
    List<Value> elements = value.getListValue().getValuesList();
    if (elements.isEmpty()) {
      return value;
    }
    int index = 0;
    int inside = point;
    while (inside >= points(elements.get(index))) {
      inside -= points(elements.get(index++));
    }
    Value seam = elements.get(index);
    List<Value> part =
        new ArrayList<>(
            head ? elements.subList(0, index) : elements.subList(index, elements.size()));
    if (canCut(seam) && head) {
      part.add(piece(seam, inside, true));
    } else if (canCut(seam)) {
      part.set(0, piece(seam, inside, false));
    }
    return list(part);
  }
}
