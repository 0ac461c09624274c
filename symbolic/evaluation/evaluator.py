"""Evaluation with the calculus at hand. That is imported only when needed, to keep start-up short."""

from symbolic.language.terms import Term
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.reals import Imprecise, Value


class FullEvaluator(Evaluator):
    def tied_sign(self, term: Term) -> int:
        from symbolic.calculus.calculation import evident_sign

        sign = evident_sign(self.closed(term))
        if sign is None:
            raise Imprecise
        return sign

    def binder(self, term: Term) -> Value:
        from symbolic.evaluation.binders import evaluate_binder

        return evaluate_binder(self, term)
