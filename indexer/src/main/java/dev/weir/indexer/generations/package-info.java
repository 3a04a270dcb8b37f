/** Installs apps, and takes each build of their tables from its start to its removal. */
@NullMarked
package dev.weir.indexer.generations;

import org.jspecify.annotations.NullMarked;
