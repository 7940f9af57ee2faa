package io.epochwatch.deploy;

import java.util.List;
import java.util.Map;

/**
 * What Compose or Kubernetes would start.
 *
 * @param entrypoint empty for the image's own
 * @param files the text of each mounted file, by its path in the container
 * @param volumes the writable folders
 * @param memoryBytes zero for no limit
 */
record Container(
    String name,
    String image,
    List<String> entrypoint,
    List<String> arguments,
    Map<String, String> environment,
    Map<String, String> files,
    List<String> volumes,
    long memoryBytes) {}
