/** The options that Weir has, and the typed settings that come of them. */
@NullMarked
package dev.weir.cli.settings;

import org.jspecify.annotations.NullMarked;
