package io.epochwatch.anubis.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One element of an Anubis XML configuration, with its attributes, text and children. It records
 * which of them the program has read, so that the user can be warned of settings that have no
 * effect.
 */
final class Element {
  final String name;
  private final String place;
  private final Map<String, Setting> attributes = new LinkedHashMap<>();
  private final List<Element> children = new ArrayList<>();
  private final Set<String> readAttributes = new HashSet<>();
  private Setting text;
  private boolean read;

  Element(String name, String place) {
    this.name = name;
    this.place = place;
    this.text = new Setting("<" + name + ">", "", place);
  }

  void add(Element child) {
    children.add(child);
  }

  /** Returns whether the attribute is new. */
  boolean set(String attribute, String value, String from) {
    return attributes.put(attribute, new Setting(attribute, value.strip(), from)) == null;
  }

  void setText(String value, String from) {
    text = new Setting(text.name(), value.strip(), from);
  }

  Setting text() {
    return text;
  }

  /** The attribute. If it is absent or empty, the default is filled in. */
  Setting attribute(String attribute, String fallback) {
    if (optional(attribute).isEmpty()) {
      set(attribute, fallback, place);
    }
    return optional(attribute);
  }

  /** The attribute; empty if it is absent. */
  Setting optional(String attribute) {
    readAttributes.add(attribute);
    return attributes.getOrDefault(attribute, new Setting(attribute, "", place));
  }

  /** The children of this name. */
  List<Element> all(String child) {
    List<Element> found = new ArrayList<>();
    for (Element element : children) {
      if (element.name.equals(child)) {
        element.read = true;
        found.add(element);
      }
    }
    return found;
  }

  /** The only child of this name: an empty one if there was none, or the union of several. */
  Element child(String child) {
    List<Element> found = all(child);
    if (found.isEmpty()) {
      children.add(new Element(child, place));
      return child(child);
    }
    Element first = found.get(0);
    for (Element later : found.subList(1, found.size())) {
      first.attributes.putAll(later.attributes);
      first.children.addAll(later.children);
      first.setText(first.text.value() + " " + later.text.value(), later.text.place());
      children.remove(later);
    }
    return first;
  }

  /** Like {@link #child}, but for an override to change. This does not mark the child as read. */
  Element childToChange(String child) {
    Element found = child(child);
    found.read = false;
    return found;
  }

  /**
   * Returns the tags of the unread children that have a text, and marks them as read. The caller
   * must report them.
   */
  List<String> takeUnreadChildren() {
    List<String> tags = new ArrayList<>();
    for (Element child : children) {
      if (!child.read && !child.text.isEmpty()) {
        child.read = true;
        tags.add(child.text.name());
      }
    }
    return tags;
  }

  /** Adds a sentence for each setting below this element that nothing has read. */
  void warnOfUnread(List<String> warnings) {
    List<String> names = new ArrayList<>();
    String from = place;
    for (Setting attribute : attributes.values()) {
      if (!readAttributes.contains(attribute.name()) && !attribute.isEmpty()) {
        names.add(attribute.name());
        from = names.size() == 1 ? attribute.place() : from;
      }
    }
    if (!names.isEmpty()) {
      warnings.add(from + ": no effect in <" + name + ">: " + String.join(", ", names));
    }
    for (Element child : children) {
      if (!child.read && !child.text.isEmpty()) {
        warnings.add(child.text.place() + ": no effect in <" + name + ">: <" + child.name + ">");
      }
      child.warnOfUnread(warnings);
    }
  }

  void write(XmlText xml) {
    List<String> pairs = new ArrayList<>();
    for (Setting attribute : attributes.values()) {
      pairs.add(attribute.name());
      pairs.add(attribute.value());
    }
    String[] flat = pairs.toArray(new String[0]);
    if (children.isEmpty()) {
      xml.leaf(name, text.value(), flat);
      return;
    }
    xml.open(name, flat);
    for (Element child : children) {
      child.write(xml);
    }
    xml.close();
  }
}
