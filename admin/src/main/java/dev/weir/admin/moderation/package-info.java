/** The operator's takedowns, as the admin port lists them. */
@NullMarked
package dev.weir.admin.moderation;

import org.jspecify.annotations.NullMarked;
