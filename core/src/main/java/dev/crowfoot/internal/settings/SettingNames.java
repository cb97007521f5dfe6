package dev.crowfoot.internal.settings;

import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.error.Errors;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds settings by any of their spellings, and suggests one for a name that is wrong. */
public final class SettingNames {
  private static final String POSTGRESQL_PREFIX = "spanner.";
  private static final int LONGEST_NAME = 64;
  private static final Map<String, Setting<?>> BY_KEY = new HashMap<>(256);
  private static final Set<String> INVERTED = new HashSet<>();

  static {
    for (Setting<?> setting : Settings.all()) {
      for (String spelling : SettingInfo.row(setting).names.split(" ", -1)) {
        boolean inverted = spelling.startsWith("!");
        String key = key(inverted ? spelling.substring(1) : spelling);
        BY_KEY.put(key, setting);
        if (inverted) {
          INVERTED.add(key);
        }
      }
    }
  }

  private SettingNames() {}

  /** Returns what all spellings of a name share: no capitals, underscores or "spanner.". */
  public static String key(String name) {
    int prefix = POSTGRESQL_PREFIX.length();
    StringBuilder key = new StringBuilder(name.length());
    int from = name.regionMatches(true, 0, POSTGRESQL_PREFIX, 0, prefix) ? prefix : 0;
    for (int i = from; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c != '_') {
        key.append(c >= 'A' && c <= 'Z' ? (char) (c + 'a' - 'A') : c);
      }
    }
    return key.toString();
  }

  public static @Nullable Setting<?> find(String name) {
    return BY_KEY.get(key(name));
  }

  public static Setting<?> named(String name) {
    Setting<?> setting = find(name);
    if (setting == null) {
      throw Errors.invalid(unknown(name));
    }
    return setting;
  }

  public static Option<?> option(String name, String text) {
    Option<?> option = parse(named(name), text);
    return isInverted(name)
        ? parse(option.setting(), Boolean.toString(option.value().equals(false)))
        : option;
  }

  /** Returns whether a name stands for the opposite of its flag. */
  public static boolean isInverted(String name) {
    return INVERTED.contains(key(name));
  }

  /** Returns whether a setting's name is only a slip of the finger away. */
  public static boolean isNearMiss(String name) {
    return isName(name) && distance(key(name), key(nearest(name))) <= key(name).length() / 4;
  }

  /** Says that there is no such setting. Text that cannot be a name may be part of a secret. */
  static String unknown(String name) {
    if (!isName(name)) {
      return "A setting's name has only letters, digits, '_', '-' and '.', and at most "
          + LONGEST_NAME
          + " of them.";
    }
    return "Unknown setting '" + name + "'. The nearest is '" + nearest(name) + "'.";
  }

  private static <T> Option<T> parse(Setting<T> setting, String text) {
    return setting.to(setting.parse(text));
  }

  private static boolean isName(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (!Character.isLetterOrDigit(c) && c != '_' && c != '-' && c != '.') {
        return false;
      }
    }
    return !name.isEmpty() && name.length() <= LONGEST_NAME;
  }

  private static String nearest(String name) {
    String wanted = key(name);
    String best = "";
    int bestDistance = Integer.MAX_VALUE;
    for (Setting<?> setting : Settings.all()) {
      for (String spelling : SettingInfo.spellings(setting)) {
        String key = key(spelling);
        // A part of a name, such as "staleness", is nearer to it than its length suggests.
        int distance = 2 * distance(wanted, key);
        if (wanted.length() > 3 && key.contains(wanted)) {
          distance = Math.min(distance, 5);
        }
        if (distance < bestDistance) {
          best = spelling;
          bestDistance = distance;
        }
      }
    }
    return best;
  }

  /** Counts the characters to insert, delete or replace to turn one text into the other. */
  private static int distance(String from, String to) {
    int[] costs = new int[to.length() + 1];
    for (int j = 0; j < costs.length; j++) {
      costs[j] = j;
    }
    for (int i = 0; i < from.length(); i++) {
      int diagonal = costs[0]++;
      for (int j = 1; j < costs.length; j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = costs[j];
        costs[j] = Math.min(replace, 1 + Math.min(costs[j], costs[j - 1]));
      }
    }
    return costs[to.length()];
  }
}
