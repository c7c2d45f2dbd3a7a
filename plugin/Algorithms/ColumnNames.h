// ParaView 5.11 writes the names of a table's columns into CSV and XML as they are, and a well's name may hold
// anything.
#ifndef MRCM_PLUGIN_COLUMN_NAMES_H
#define MRCM_PLUGIN_COLUMN_NAMES_H

class vtkTable;

namespace mrcm
{
// If the table has a name that needs it, makes the present writers see escaped names while they write. Returns the
// first such name if they are out of reach, as on a server, and otherwise null.
const char *EscapeNamesForWriters(vtkTable *table);
} // namespace mrcm

#endif
