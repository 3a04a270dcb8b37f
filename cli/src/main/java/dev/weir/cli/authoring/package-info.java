/** The commands that start an app, and fetch and publish its lexicons. */
@NullMarked
package dev.weir.cli.authoring;

import org.jspecify.annotations.NullMarked;
