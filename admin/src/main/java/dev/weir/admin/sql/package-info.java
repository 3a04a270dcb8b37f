/** Runs a person's SQL for {@code weir sql}, as a role that can only read the apps' views. */
@NullMarked
package dev.weir.admin.sql;

import org.jspecify.annotations.NullMarked;
