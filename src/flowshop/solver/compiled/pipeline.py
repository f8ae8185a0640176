"""Numba's compiler, less the work that our kernels do not need.

It builds on Numba's internals, so jit.py uses it only with the releases that it was tried on.
"""

from collections import Counter
from types import SimpleNamespace
from typing import Any

from numba import types
from numba.core import codegen, compiler, ir, ir_utils, lowering, typed_passes, untyped_passes
from numba.core.compiler_machinery import FunctionPass, register_pass

from flowshop.solver.compiled.flags import on, settled


class Pipeline(compiler.CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        manager = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        manager.add_pass_after(_PruneByFlags, untyped_passes.IRProcessing)
        manager.passes = [
            (_Lowering if step is typed_passes.NativeLowering else step, title)
            for step, title in manager.passes
        ]
        manager.finalize()
        return [manager]


@register_pass(mutates_CFG=True, analysis_only=False)
class _PruneByFlags(FunctionPass):  # type: ignore[misc]
    """Drop the branches that a flag rules out before they are typed, and all that they call."""

    _name = "flowshop_prune_by_flags"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        code = state.func_ir
        for block in code.blocks.values():
            if isinstance(branch := block.terminator, ir.Branch):
                holds = ir_utils.guard(_outcome, code, state.args, branch.cond)
                if holds is not None:
                    block.body[-1] = ir.Jump(branch.truebr if holds else branch.falsebr, branch.loc)
        for label in ir_utils.compute_cfg_from_blocks(code.blocks).dead_nodes():
            del code.blocks[label]
        code._definitions = ir_utils.build_definitions(code.blocks)
        return True


def _outcome(code: Any, arguments: Any, condition: Any) -> bool | None:
    """Give the value of `on(argument.field)` if the argument's type settles it."""
    call = ir_utils.get_definition(code, condition)
    ir_utils.require(getattr(call, "op", None) == "call" and len(call.args) == 1)
    function = getattr(ir_utils.get_definition(code, call.func), "value", None)
    if function is bool:
        return _outcome(code, arguments, call.args[0])
    field = ir_utils.get_definition(code, call.args[0])
    ir_utils.require(function is on and getattr(field, "op", None) == "getattr")
    holder = ir_utils.get_definition(code, field.value)
    ir_utils.require(isinstance(holder, ir.Arg))
    kind = arguments[holder.index]
    ir_utils.require(isinstance(kind, types.BaseNamedTuple))
    return settled(kind[kind.fields.index(field.attr)])


class _Lower(lowering.Lower):  # type: ignore[misc]
    def pre_lower(self) -> None:
        super().pre_lower()
        if getattr(self.func_ir.func_id.func, "out_of_line", False):
            self.function.attributes.add("noinline")

    def _find_singly_assigned_variable(self) -> None:
        """Keep arguments off the stack, or each use of a field would copy its whole tuple."""
        super()._find_singly_assigned_variable()
        if self.context.enable_nrt:
            return  # a reference may be released twice, which only a cleared stack slot allows
        blocks = self.blocks.values()
        counts = Counter(one.target.name for block in blocks for one in block.find_insts(ir.Assign))
        self._singly_assigned_vars |= {name for name in self.func_ir.arg_names if counts[name] == 1}


class _HelperLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Holds a helper as it was lowered. It is optimised and assembled as part of each kernel."""

    codegen = SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):  # type: ignore[misc]
    _name = "flowshop_lowering"
    lowering_class = _Lower

    def run_pass(self, state: Any) -> Any:
        if state.flags.no_cpython_wrapper:
            state.library = _HelperLibrary(state.targetctx.codegen(), state.func_id.func_qualname)
        return super().run_pass(state)
