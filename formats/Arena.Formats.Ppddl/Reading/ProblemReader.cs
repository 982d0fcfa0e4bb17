namespace Arena.Formats.Ppddl;

/// <summary>Reads the sections of a domain and a problem, in whatever order they stand.</summary>
internal sealed class ProblemReader
{
    private static readonly string[] DomainSections =
        [":requirements", ":types", ":constants", ":predicates", ":functions", ":action"];

    private static readonly string[] ProblemSections =
        [":domain", ":requirements", ":objects", ":init", ":goal", ":goal-reward", ":metric"];

    private readonly PlanningProblem problem = new();
    private readonly FormulaReader formulas;
    private readonly EffectReader effects;

    private ProblemReader(IWarnings warnings)
    {
        formulas = new(problem);
        effects = new(problem, formulas, warnings);
    }

    public static PlanningProblem Read(Definitions definitions, IWarnings warnings)
    {
        CheckSections(definitions.Domain, DomainSections, warnings);
        CheckSections(definitions.Problem, ProblemSections, warnings);
        var reader = new ProblemReader(warnings);
        reader.ReadSections(definitions.Domain, definitions.Problem);
        return reader.problem;
    }

    private static void CheckSections(Node definition, string[] known, IWarnings warnings)
    {
        foreach (var section in definition.Items.Skip(2))
        {
            if (section.Number() is not null)
            {
                // A competition file has one, and it can mean nothing.
                warnings.Warn($"{section.Place}: the stray number {section} between sections is ignored.");
            }
            else if (section.Word is not null || !known.Contains(section.Head))
            {
                throw section.Unexpected($"one of the sections {string.Join(", ", known)}");
            }
        }
    }

    private static void Each(Node definition, string name, Action<Node> read) =>
        Definitions.Sections(definition, name).ToList().ForEach(read);

    private static void CheckMetric(Node section)
    {
        if (section.Items is not ([_, { Word: "maximize" }, { Head: "reward" }]
            or [_, { Word: "minimize" }, { Head: "total-cost" }]))
        {
            throw section.Error("the metric must be 'maximize (reward)' or 'minimize (total-cost)', or be left out.");
        }
    }

    private void ReadSections(Node domain, Node instance)
    {
        var vocabulary = problem.Vocabulary;
        Each(domain, ":types", vocabulary.DeclareTypes);
        Each(domain, ":constants", vocabulary.DeclareObjects);
        Each(instance, ":objects", vocabulary.DeclareObjects);
        Each(domain, ":predicates", section => vocabulary.DeclareSymbols(section, vocabulary.Predicates));
        Each(domain, ":functions", section => vocabulary.DeclareSymbols(section, vocabulary.Functions));
        Each(domain, ":action", ReadAction);
        Each(instance, ":init", ReadFacts);
        Each(instance, ":goal", ReadGoal);
        Each(instance, ":goal-reward", ReadGoalReward);
        Each(instance, ":metric", CheckMetric);
        if (problem.Goals.Count != 1)
        {
            throw instance.Error($"the problem has {problem.Goals.Count} sections (:goal ...), but needs one.");
        }
    }

    private void ReadAction(Node section)
    {
        if (section.Items.Count % 2 != 0)
        {
            throw section.Unexpected("(:action NAME :parameters (...) :precondition CONDITION :effect EFFECT)");
        }

        var parts = new Dictionary<string, Node>();
        foreach (var pair in section.Items.Skip(2).Chunk(2))
        {
            if (pair[0].Word is not (":parameters" or ":precondition" or ":effect")
                || !parts.TryAdd(pair[0].Word!, pair[1]))
            {
                throw pair[0].Unexpected(":parameters, :precondition or :effect, each at most once");
            }
        }

        var parameters = formulas.Enter(parts.GetValueOrDefault(":parameters")?.List() ?? []);
        var precondition = parts.TryGetValue(":precondition", out var condition)
            ? formulas.Read(condition)
            : new Junction(All: true, []);
        var effect = parts.TryGetValue(":effect", out var change) ? effects.Read(change) : new Together([]);
        formulas.Leave(parameters);
        problem.Actions.Add(new Schema(section, section.Items[1].Name(), parameters, precondition, effect));
    }

    private void ReadGoal(Node section)
    {
        section.Expect(1, "(:goal CONDITION)");
        problem.Goals.Add(formulas.Read(section.Items[1]));
    }

    private void ReadGoalReward(Node section)
    {
        section.Expect(1, "(:goal-reward AMOUNT)");
        problem.GoalReward = effects.ReadGoalReward(section.Items[1]);
    }

    private void ReadFacts(Node list)
    {
        foreach (var fact in list.Tail)
        {
            switch (fact.Head)
            {
                case "and":
                    ReadFacts(fact);
                    break;
                case "probabilistic":
                    problem.RandomFacts.Add(effects.ReadInitial(fact));
                    break;
                case "=":
                    ReadValue(fact);
                    break;
                case "not":
                    // What is not listed is false anyway, so the atom is only checked.
                    fact.Expect(1, "(not ATOM)");
                    formulas.Predicate(fact.Items[1]);
                    break;
                default:
                    problem.Facts.Add(formulas.Predicate(fact));
                    break;
            }
        }
    }

    private void ReadValue(Node fact)
    {
        fact.Expect(2, "(= (FUNCTION ...) NUMBER)");
        var value = fact.Items[2].Number() ?? throw fact.Items[2].Unexpected("a number");
        if (fact.Items[1].Head is not ("reward" or "total-cost"))
        {
            problem.Values.Add((fact, formulas.Function(fact.Items[1]), value));
        }
    }
}
