// SPDX-License-Identifier: GPL-3.0-or-later

// The former name of pressureReference.H, which programs built on the suite may include

#include "pressureReference.H"
