// The program that read.scene starts. It writes what wire.h describes to its standard output.
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "io/scene/formats.h"
#include "io/scene/wire.h"

namespace seamline {
namespace {

struct Sender {
  std::FILE* pipe;

  void bytes(const void* data, std::size_t size) const {
    if (size > 0) std::fwrite(data, 1, size, pipe);
  }

  template <class Container>
  void length(const Container& container) const {
    const std::uint64_t size = container.size();
    bytes(&size, sizeof size);
  }
};

template <class Value>
void send(std::FILE* pipe, Verdict verdict, Value value) {
  Sender sender{pipe};
  transfer(sender, verdict, value);
  std::fflush(pipe);
}

void answer(std::FILE* pipe, const std::string& path, bool verbatim) {
  try {
    send(pipe, Verdict::mesh, read_scene(path, verbatim));
  } catch (const Refused& refusal) {
    send(pipe, Verdict::refused, std::string(refusal.what()));
  } catch (const std::bad_alloc&) {
    send(pipe, Verdict::refused, path + ": reading it needs more memory than there is");
  }
}

}  // namespace
}  // namespace seamline

int main(int count, char** arguments) {
  if (count != 3) {
    std::fputs("This program is part of Seamline's node read.scene.\n", stderr);
    return 2;
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  // What a library prints must reach neither the pipe nor the user.
  std::FILE* pipe = fdopen(dup(STDOUT_FILENO), "wb");
  const int nowhere = open("/dev/null", O_WRONLY);
  if (pipe == nullptr || dup2(nowhere, STDOUT_FILENO) < 0 || dup2(nowhere, STDERR_FILENO) < 0) return 1;
  seamline::answer(pipe, arguments[1], std::string_view(arguments[2]) == "verbatim");
}
