package io.epochwatch.kafka.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FiniteOrNullSerializerTest {
  private final ObjectMapper json =
      new ObjectMapper()
          .registerModule(
              new SimpleModule().addSerializer(Double.class, new FiniteOrNullSerializer()));

  @ParameterizedTest
  @ValueSource(doubles = {-0.0, 0.0005, 0.9997, 55.4935601, 1e7, -9_999_999.999, 360, 1e300})
  void hasJavasDigits(double value) throws JsonProcessingException {
    assertThat(json.writeValueAsString(value)).isEqualTo(Double.toString(value));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void whatJsonCannotHoldIsNull(double value) throws JsonProcessingException {
    assertThat(json.writeValueAsString(value)).isEqualTo("null");
  }
}
