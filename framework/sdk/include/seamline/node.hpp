// The classes that a plugin derives from. One object serves all runs, also at the same time.
#pragma once

#include "context.hpp"
#include "declaration.hpp"

namespace seamline {

/// A node with any ports: a reader, a writer, a layout step.
class Node {
 public:
  static constexpr std::uint32_t kind = SL_KIND_GENERAL;

  virtual ~Node() = default;
  virtual void declare(Declaration& declaration) const = 0;
  /// Throw if the parameters contradict each other. Called before anything runs, without inputs.
  virtual void check(const Context& /*context*/) const {}
  /// Returns {} if no output is declared.
  virtual Surface run(const Context& context) const = 0;
};

// Each of these has its port "in" and its output declared already.

/// Decides where to cut: returns the mesh with arrays::seam, and perhaps arrays::cone or split faces.
class CutGenerator : public Node {
 public:
  static constexpr std::uint32_t kind = SL_KIND_CUT;
  virtual Surface cut(const Surface& mesh, const Context& context) const = 0;
  Surface run(const Context& context) const final { return cut(context.input(), context); }
};

/// Lays a surface flat along its seams: returns it with arrays::uv.
class Flattener : public Node {
 public:
  static constexpr std::uint32_t kind = SL_KIND_FLATTEN;
  virtual Surface flatten(const Surface& seamed, const Context& context) const = 0;
  Surface run(const Context& context) const final { return flatten(context.input(), context); }
};

/// Changes a shape into patches that flatten without stretch: returns new positions and arrays::seam.
class DevelopableFitter : public Node {
 public:
  static constexpr std::uint32_t kind = SL_KIND_FIT;
  virtual Surface fit(const Surface& mesh, const Context& context) const = 0;
  Surface run(const Context& context) const final { return fit(context.input(), context); }
};

/// Cuts and flattens in one step: returns the mesh with arrays::uv, from which the host finds the seams.
class Unfolder : public Node {
 public:
  static constexpr std::uint32_t kind = SL_KIND_UNFOLD;
  virtual Surface unfold(const Surface& mesh, const Context& context) const = 0;
  Surface run(const Context& context) const final { return unfold(context.input(), context); }
};

}  // namespace seamline
