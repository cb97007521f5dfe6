package dev.crowfoot.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Dialect;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.internal.value.Samples.Sample;
import java.math.BigDecimal;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ValuePropertiesTest {
  @Provide
  Arbitrary<Sample> samples() {
    return Samples.samples();
  }

  @Property(tries = 2000, seed = "1")
  void everyValueSurvivesSpannersEncoding(@ForAll("samples") Sample sample) {
    Type type = sample.type();
    Encoded encoded = Internals.of(Value.of(type, sample.value()));

    assertThat(encoded.bytes()).isEqualTo(Samples.encode(type, sample.value()).toByteArray());
    assertThat(TypeWire.encode(type, Dialect.GOOGLE_STANDARD_SQL))
        .isEqualTo(Samples.encode(type).toByteArray());
    assertThat(Samples.comparable(type, encoded.decode()))
        .isEqualTo(Samples.comparable(type, sample.value()));
  }

  @Property(tries = 500, seed = "2")
  void theDigitsOfDecimalTextAreCountedAsBigDecimalCountsThem(@ForAll long seed) {
    Random random = new Random(seed);
    String text =
        (random.nextBoolean() ? "-" : "")
            + "0".repeat(random.nextInt(3))
            + random.nextInt(1000)
            + (random.nextBoolean()
                ? "." + random.nextInt(100) + "0".repeat(random.nextInt(3))
                : "")
            + (random.nextBoolean() ? "e" + random.nextInt(-5, 5) : "");
    BigDecimal number = new BigDecimal(text).stripTrailingZeros();

    assertThat(DecimalText.fits(text, 3, 2))
        .as(text)
        .isEqualTo(number.precision() - number.scale() <= 3 && number.scale() <= 2);
  }
}
