package dev.crowfoot.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Asserts errors that must not give a value away. Tests put "secret" into their values. */
public final class Refusals {
  private Refusals() {}

  public static AbstractThrowableAssert<?, ?> assertRefused(ErrorCode code, ThrowingCallable call) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(SpannerException.class, e -> assertThat(e.code()).isEqualTo(code))
        .hasNoCause()
        .hasMessageNotContaining("secret");
  }
}
