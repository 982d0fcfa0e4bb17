using System.Diagnostics;

namespace Arena.Formats.Ppddl;

/// <summary>
/// Replaces variables by objects, in two passes. The first drops what static predicates rule out, and finds the atoms
/// that the remaining effects can change. The second treats all other atoms as constants.
/// </summary>
internal sealed class Grounder(PlanningProblem problem, Binder binder, Facts facts)
{
    private readonly Dictionary<Variable[], StaticJoin> joins = [];
    private bool statesCosts = problem.StatesCosts;

    public static GroundProblem Ground(PlanningProblem problem, string path, IProgress<string> progress)
    {
        var binder = new Binder(path, problem.Slots, progress);
        var facts = new Facts(problem, binder);
        var grounder = new Grounder(problem, binder, facts);
        grounder.Pass(path);
        facts.Narrow();
        return grounder.Pass(path);
    }

    private static IEnumerable<Formula> Conjuncts(Formula formula) =>
        formula is Junction { All: true } junction ? junction.Parts.SelectMany(Conjuncts) : [formula];

    /// <summary>The last slot that a literal needs. It is -1 for one that needs none, or for another formula.</summary>
    private static int LastSlot(Formula formula) => formula switch
    {
        Atom atom => atom.Terms.Select(term => ~term).Append(-1).Max(),
        Equality equality => Math.Max(-1, Math.Max(~equality.Left, ~equality.Right)),
        Negation negation => LastSlot(negation.Body),
        _ => -1,
    };

    private GroundProblem Pass(string path)
    {
        var actions = new List<GroundAction>();
        foreach (var schema in problem.Actions)
        {
            binder.Place = schema.Source.Place;
            AddActions(schema, actions);
        }

        binder.Place = path;
        var randomStart = Ground(new Together([.. problem.RandomFacts]));
        var goal = Ground(problem.Goals[0], truth: true);
        var goalReward = Evaluate(problem.GoalReward);
        return new([.. facts.Names], facts.Start(), randomStart, goal, goalReward, [.. actions], statesCosts);
    }

    private void AddActions(Schema schema, List<GroundAction> actions)
    {
        // A literal is tried as soon as its variables are bound. A parameter's slot is its index.
        var conjuncts = Conjuncts(schema.Precondition).ToLookup(LastSlot);
        var checks = schema.Parameters.Select(parameter => conjuncts[parameter.Slot].ToArray()).ToArray();
        var join = JoinOf(schema.Parameters, schema.Precondition, truth: true);
        foreach (var _ in binder.Bind(schema.Parameters, join, depth => MayHold(checks[depth])))
        {
            var precondition = Ground(schema.Precondition, truth: true);
            if (precondition == Condition.False)
            {
                continue;
            }

            var name = facts.Name(schema.Name, schema.Parameters.Select(parameter => ~parameter.Slot));
            var effect = Ground(schema.Effect);
            effect.FindContestedAdds();
            actions.Add(new GroundAction(schema.Source, name, precondition, effect));
            if (actions.Count > Limits.MaxGroundActions)
            {
                throw binder.TooMany(Limits.MaxGroundActions, "ground actions");
            }
        }
    }

    private bool MayHold(Formula[] literals)
    {
        foreach (var literal in literals)
        {
            if (Ground(literal, truth: true) == Condition.False)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The condition that the formula has the given truth.</summary>
    private Condition Ground(Formula formula, bool truth)
    {
        binder.CountStep();
        return formula switch
        {
            Atom atom when facts.Constant(atom) is { } constant => Condition.Of(constant == truth),
            Atom atom => new Condition(all: true, [truth ? facts.Bit(atom) : ~facts.Bit(atom)], []),
            Equality equality => Condition.Of((ObjectOf(equality.Left) == ObjectOf(equality.Right)) == truth),
            Negation negation => Ground(negation.Body, !truth),
            Junction junction => Join(junction.All, junction.Parts, truth),
            Quantified quantified => Join(quantified.All, Instances(quantified), truth),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>Only an instance that may be false matters to "forall", and one that may be true to "exists".</summary>
    private IEnumerable<Formula> Instances(Quantified formula) => binder
        .Bind(formula.Variables, JoinOf(formula.Variables, formula.Body, !formula.All))
        .Select(_ => formula.Body);

    private StaticJoin JoinOf(Variable[] variables, Formula formula, bool truth)
    {
        if (!joins.TryGetValue(variables, out var join))
        {
            join = new(problem, variables, formula, truth);
            joins[variables] = join;
        }

        return join;
    }

    private Condition Join(bool all, IEnumerable<Formula> parts, bool truth) =>
        Condition.Join(all == truth, parts.Select(part => Ground(part, truth)));

    private int ObjectOf(int term) => AtomTable.ObjectOf(term, binder.Binding);

    private GroundEffect Ground(Effect effect)
    {
        var result = new GroundEffect();
        Add(effect, result);
        return result;
    }

    private void Add(Effect effect, GroundEffect result)
    {
        binder.CountStep();
        switch (effect)
        {
            case Change change:
                AddChange(change, result);
                break;
            case Charge charge:
                var cost = charge.Sign * Evaluate(charge.Amount);
                statesCosts |= cost > 0;
                result.Loss += Math.Max(cost, 0);
                result.Gain += Math.Max(-cost, 0);
                break;
            case Together together:
                foreach (var part in together.Parts)
                {
                    Add(part, result);
                }

                break;
            case Universal universal:
                var join =
                    universal.Body is Conditional only ? JoinOf(universal.Variables, only.Condition, true) : null;
                foreach (var _ in binder.Bind(universal.Variables, join))
                {
                    Add(universal.Body, result);
                }

                break;
            case Conditional conditional:
                AddConditional(conditional, result);
                break;
            case Probabilistic probabilistic:
                AddDraw(probabilistic, result);
                break;
        }
    }

    private void AddChange(Change change, GroundEffect result)
    {
        facts.Note(change);
        if (facts.Constant(change.Atom) is null)
        {
            var bits = change.Adds ? result.Adds : result.Deletes;
            bits.Add(facts.Bit(change.Atom));
        }
    }

    private void AddConditional(Conditional conditional, GroundEffect result)
    {
        var condition = Ground(conditional.Condition, truth: true);
        if (condition == Condition.True)
        {
            Add(conditional.Body, result);
        }
        else if (condition != Condition.False && Ground(conditional.Body) is { IsEmpty: false } body)
        {
            result.Conditionals.Add((condition, body));
        }
    }

    private void AddDraw(Probabilistic effect, GroundEffect result)
    {
        var draw = Array.ConvertAll(effect.Branches, branch => (branch.Probability, Effect: Ground(branch.Effect)));
        if (draw.Any(branch => !branch.Effect.IsEmpty))
        {
            result.Draws.Add(draw);
        }
    }

    private double Evaluate(Amount amount)
    {
        binder.CountStep();
        return amount switch
        {
            Literal literal => literal.Value,
            FunctionValue value => facts.Value(value.Function),
            Arithmetic arithmetic => Evaluate(arithmetic.Operator, arithmetic.Operands),
            _ => throw new UnreachableException(),
        };
    }

    private double Evaluate(char operation, Amount[] operands) =>
        operands.Select(Evaluate).Aggregate((left, right) => operation switch
        {
            '+' => left + right,
            '-' => left - right,
            '*' => left * right,
            _ => left / right,
        });
}
