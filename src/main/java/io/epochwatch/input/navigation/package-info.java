/**
 * Loads the ephemerides from navigation files, inserts them among a station's epochs, and fills in
 * missing GLONASS channels.
 */
@NullMarked
package io.epochwatch.input.navigation;

import org.jspecify.annotations.NullMarked;
