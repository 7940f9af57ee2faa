package io.epochwatch.config;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The configuration's settings for notifications, with their secrets resolved: the webhooks and
 * mailboxes that get alerts, and the address that is called to show that the monitor is alive. A
 * running monitor applies changes to all of it.
 *
 * @param heartbeat is called every minute while the monitor works
 * @param publicUrl the status page's address for links, without a final slash
 */
public record NotifySettings(
    List<NotifyEntry> entries, @Nullable Endpoint heartbeat, @Nullable String publicUrl) {
  public NotifySettings {
    entries = List.copyOf(entries);
  }

  /** Resolves the secrets. No error message quotes an address. */
  public static NotifySettings of(Config config) {
    return new NotifySettings(
        config.notifications().entries(),
        config.notifications().heartbeat(),
        config.http().publicUrl());
  }

  /** One sentence for each entry whose address belongs to another format than its own. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (NotifyEntry entry : entries) {
      if (entry.destination() instanceof Destination.Webhook hook && hook.likelyFormat() != null) {
        warnings.add("notify entry " + entry.name() + ": " + hook.formatWarning());
      }
    }
    return warnings;
  }
}
