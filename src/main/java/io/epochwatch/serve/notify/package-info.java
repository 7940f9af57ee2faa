/**
 * Turns alerts into JSON messages and posts them to webhooks, such as those of Slack or Mattermost.
 * Each webhook is one entry under {@code notify} in the configuration, called a notify entry.
 */
@NullMarked
package io.epochwatch.serve.notify;

import org.jspecify.annotations.NullMarked;
