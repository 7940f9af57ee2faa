package io.epochwatch.events;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the typed fields of one JSON object. A required field that is missing or of the wrong kind
 * throws {@link IllegalArgumentException}, so that it never passes for zero or false. The class
 * keeps to methods that Jackson 2.15 has, since a consumer may bring its own version.
 */
final class Fields {
  private final JsonNode object;

  Fields(JsonNode object) {
    this.object = object;
  }

  boolean has(String name) {
    return object.hasNonNull(name);
  }

  String text(String name) {
    return required(name, JsonNode::isTextual).textValue();
  }

  @Nullable String optionalText(String name) {
    return object.path(name).textValue();
  }

  boolean flag(String name) {
    return required(name, JsonNode::isBoolean).booleanValue();
  }

  double number(String name) {
    return required(name, JsonNode::isNumber).doubleValue();
  }

  /** Reads one element of an array of numbers. */
  double number(String name, int index) {
    return required(name, array -> array.path(index).isNumber()).path(index).doubleValue();
  }

  @Nullable Double optionalNumber(String name) {
    return object.path(name).isNumber() ? number(name) : null;
  }

  long integer(String name) {
    return required(name, JsonNode::isNumber).longValue();
  }

  @Nullable Long optionalInteger(String name) {
    return object.path(name).isNumber() ? integer(name) : null;
  }

  Instant instant(String name) {
    return time(name, Instant::parse);
  }

  LocalDateTime gpsTime(String name) {
    return time(name, LocalDateTime::parse);
  }

  /** Returns the constant whose JSON name is the field's text, or else {@code unknown}. */
  <E extends Enum<E> & JsonConstant> E constant(String name, E unknown) {
    String text = text(name);
    for (E constant : unknown.getDeclaringClass().getEnumConstants()) {
      if (constant.jsonName().equals(text)) {
        return constant;
      }
    }
    return unknown;
  }

  Fields object(String name) {
    return new Fields(required(name, JsonNode::isObject));
  }

  <T> @Nullable T optionalObject(String name, Function<Fields, T> reader) {
    return object.path(name).isObject() ? reader.apply(object(name)) : null;
  }

  /** Reads an array of strings. An absent one is empty. */
  List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    object.path(name).forEach(element -> texts.add(element.asText()));
    return List.copyOf(texts);
  }

  /** Reads an array of objects. */
  <T> List<T> list(String name, Function<Fields, T> reader) {
    List<T> elements = new ArrayList<>();
    required(name, JsonNode::isArray).forEach(each -> elements.add(reader.apply(new Fields(each))));
    return List.copyOf(elements);
  }

  /** Reads each field of an object whose keys are data, in their order. */
  <T> Map<String, T> map(String name, BiFunction<Fields, String, T> reader) {
    Fields entries = object(name);
    Map<String, T> values = new LinkedHashMap<>();
    entries
        .object
        .fieldNames()
        .forEachRemaining(key -> values.put(key, reader.apply(entries, key)));
    return Collections.unmodifiableMap(values);
  }

  private <T> T time(String name, Function<String, T> parser) {
    try {
      return parser.apply(text(name));
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException("the field " + name + " is not a time", e);
    }
  }

  private JsonNode required(String name, Predicate<JsonNode> isRightKind) {
    JsonNode value = object.path(name);
    if (!isRightKind.test(value)) {
      throw new IllegalArgumentException("the field " + name + " is missing or of the wrong kind");
    }
    return value;
  }
}
