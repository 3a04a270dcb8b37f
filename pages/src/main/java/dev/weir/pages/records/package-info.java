/** The pages at /at: records, collections and accounts, and their cards. */
@NullMarked
package dev.weir.pages.records;

import org.jspecify.annotations.NullMarked;
