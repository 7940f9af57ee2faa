package io.epochwatch.serve.alert;

/**
 * Counts the occurrences of an alert that keeps returning, with no more than a day between two, so
 * that they can be sent as one notification a day. It is stored as part of an {@link AlertEpisode},
 * and {@link Recurrences} maintains it.
 *
 * @param lastMillis when the last occurrence ended, or fired if it still lasts; Unix milliseconds
 * @param longestMillis the length of the longest occurrence
 */
public record Recurrence(int count, long lastMillis, long longestMillis) {}
