/* What sources.cc leaves for the last stage. */
#ifndef PLUGIN_COMPARE_NOTES_H
#define PLUGIN_COMPARE_NOTES_H

#include "plugin/common/snapshot.h"

/* Notes go from the first two stages to the last as attributes, under names no source can spell. */
#define NOTE_PREFIX "equivcheck "
#define NOTE_CAUTION NOTE_PREFIX "caution" /* Why a proof would not hold of the function. */
#define NOTE_DOUBT NOTE_PREFIX "doubt"     /* Why a counterexample would not either. */
#define NOTE_FILE_ASM NOTE_PREFIX "asm"
#define NOTE_INLINE_ONLY NOTE_PREFIX "inline" /* Its definition makes no symbol. */
#define NOTE_KEY NOTE_PREFIX "key"            /* Equal for namesakes in the two files. */
#define NOTE_SYMBOLS NOTE_PREFIX "symbols"    /* On the compared function: see symbols_save. */

void sources_register(const char *plugin_name, int version, const Text &function);
void sources_add_note(tree decl, const char *name, const Text &text);
Text sources_note(tree decl, const char *name);
/* The name that the assembler sees. */
Text sources_label(const symtab_node *node);

#endif
