// Sets a verb's flags from its arguments. Only this includes the parser, which is slow to compile.
#ifndef RIF_CLIENT_CLI_COMMAND_LINE_H_
#define RIF_CLIENT_CLI_COMMAND_LINE_H_

#include <optional>
#include <span>
#include <string>

#include "client/query_verbs/flags.h"

namespace rif::cli {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitFailure = 1;
inline constexpr int kExitUsage = 2;

// Returns an exit status if it printed the help or a usage error instead.
std::optional<int> ParseCommandLine(const VerbHelp& verb, const Flags& flags,
                                    std::span<const std::string> arguments);

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_COMMAND_LINE_H_
