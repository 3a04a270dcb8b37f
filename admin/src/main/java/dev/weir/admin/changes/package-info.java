/** The stream of all changes to an app's records, for a backend. */
@NullMarked
package dev.weir.admin.changes;

import org.jspecify.annotations.NullMarked;
