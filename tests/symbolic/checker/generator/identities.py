"""Pairs of formulas in a, b and c that a checker may take to be equal."""

# These hold only under some condition.
TEMPTING = [
    ("a/a", "1"),
    ("0/a + b/a*a", "b"),
    ("1/(1/a)", "a"),
    ("a/(a + b) + b/(a + b)", "1"),
    ("1/(a*b)", "1/a*(1/b)"),
    ("log(a*b)", "log(a) + log(b)"),
    ("log(a^b)", "b*log(a)"),
    ("log(a^2)", "2*log(a)"),
    ("exp(log(a))", "a"),
    ("exp(b*log(a))", "a^b"),
    ("sqrt(a^2)", "a"),
    ("sqrt(a)^2", "a"),
    ("sqrt(a*b)", "sqrt(a)*sqrt(b)"),
    ("sqrt(a)/a", "1/sqrt(a)"),
    ("(a^b)^c", "a^(b*c)"),
    ("a^(b + c)", "a^b*a^c"),
    ("(a*b)^c", "a^c*b^c"),
    ("0^a", "0"),
    ("0^a", "1"),
    ("abs(a)", "a"),
    ("min(a, b)", "a"),
    ("floor(a)", "a"),
    ("ceil(a)", "floor(a) + 1"),
    ("binomial(a, b)", "binomial(a, a - b)"),
    ("sum(k*a, k, 1, b)", "a*b*(b + 1)/2"),
    ("sum(k*abs(a), k, 1, b)", "sum(k*a, k, 1, b)"),
    ("if(a/a < b, c, 0)", "if(1 < b, c, 0)"),
    ("sum(x*a, x, 1, b)", "sum(y*a, y, 1, b)"),
    ("sum(sum(x*a, x, 1, b), y, 0, c)", "sum(sum(y*a, y, 1, b), x, 0, c)"),
]

# These are the slips that one makes in writing a checker.
SLIPS = [
    ("log(1/a)", "-log(a)"),
    ("max(a, b, c)", "max(a, b)"),
    ("if(a < b, c, 0)", "if(a <= b, c, 0)"),
    ("diff(a*b, x)", "a*diff(b, x)"),
    ("diff(abs(a), x)", "diff(a, x)"),
    ("diff(a^b, x)", "b*a^(b - 1)*diff(a, x)"),
    ("diff(integral(a, y, b, x), x)", "a"),
    ("diff(a, x)", "0"),
]

# These hold wherever both sides are defined.
TRUE = [
    ("a*(b + c)", "b*a + a*c"),
    ("(a + b)^2", "a^2 + 2*a*b + b^2"),
    ("(a - b)*(a + b)", "a^2 - b^2"),
    ("a/b + c", "(a + c*b)/b"),
    ("exp(a + b)", "exp(a)*exp(b)"),
    ("log(exp(a))", "a"),
    ("min(a, b)", "-max(-a, -b)"),
    ("ceil(a)", "-floor(-a)"),
    ("binomial(a, 2)", "a*(a - 1)/2"),
    ("sum(a*k, k, 1, 3)", "6*a"),
    ("product(a, k, 0, 1)", "a^2"),
    ("diff(a*b, x)", "a*diff(b, x) + b*diff(a, x)"),
    ("diff(exp(a), x)", "exp(a)*diff(a, x)"),
]
