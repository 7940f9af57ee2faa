/** Fetches files over HTTP and HTTPS from the addresses that the user gives for navigation data. */
@NullMarked
package io.epochwatch.download;

import org.jspecify.annotations.NullMarked;
