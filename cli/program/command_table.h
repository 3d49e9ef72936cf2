#ifndef COMMAND_TABLE_H
#define COMMAND_TABLE_H

#include "program/help.h"

command_list all_commands(void);

#endif
