using Arena.Models.Tests.Jani;
using Arena.Models.Tests.Ppddl;

namespace Arena.Models.Tests.Files;

public sealed class FeatureTests
{
    private const string Model = """
        state,action,next_state,probability,cost
        home,walk,park,1,2
        home,bus,goal,1,9
        park,walk,goal,1,3
        """;

    [TestCase("state,x,y\npark,2.5,\nhome,-1,4\ngoal,0,0\n")]
    [TestCase("y;State;x\r\n0;park;2,5\r\n4;home;-1\r\n", true)]
    public void A_table_beside_a_model_gives_its_states_features(string table, bool isReversed = false)
    {
        var features = Read(table).Problem.StateFeatures!;
        double[][] expected = [[-1, 4], [2.5, 0]];
        Assert.That(
            new[] { ValuesOf(features, 0), ValuesOf(features, 1) },
            Is.EqualTo(expected.Select(row => isReversed ? row.Reverse() : row)));
        Assert.That(features.Items, Has.Member(new Feature("x", -1, 2.5)));
    }

    [Test]
    public void A_column_of_actions_makes_them_features_of_pairs_and_giving_up_gets_its_own()
    {
        var model = Read("state,action,km\nhome,bus,7\npark,walk,2\nhome,walk,1\n").WithGiveUp(20);
        var vector = new FeatureVector();
        double[] Of(int action)
        {
            model.Problem.PairFeatures!.Get(0, action, vector);
            return [vector.Dot([1, 0]), vector.Dot([0, 1])];
        }

        Assert.That(Enumerable.Range(0, 3).Select(Of), Is.EqualTo(new double[][] { [1, 0], [7, 0], [0, 1] }));
        Assert.That(model.Problem.PairFeatures!.Items[0], Is.EqualTo(new Feature("km", 0, 7)));
        Assert.That(model.Problem.StateFeatures, Is.Null);
    }

    [TestCase("state,x\nhome,1\n", "the state \"park\" has no row")]
    [TestCase("state,x\nhome,1\npark,1\nhome,2\n", "line 4: the state \"home\" has a second row")]
    [TestCase("state,x\nhome,far\npark,1\n", "line 2: x is \"far\"")]
    [TestCase("state,x\nhome,NaN\npark,1\n", "must be a finite number")]
    [TestCase("state,x,y\nhome,1,1o\npark,2,\n", "line 2: y is \"1o\"")]
    [TestCase("state,x,y\nhome,1,5 km\npark,2,3 km\n", "line 2: y is \"5 km\"")]
    [TestCase("state,action,x,y\nhome,walk,1,n/a\nhome,bus,2,n/a\npark,walk,3,4\n", "line 2: y is \"n/a\"")]
    [TestCase("state,x,x\nhome,1,2\npark,2,3\n", "line 1: there are two columns named x")]
    [TestCase("state\nhome\npark\n", "0 columns of features")]
    [TestCase("state,action,x\nhome,buss,1\n", "has no action \"buss\"")]
    [TestCase("state,action,x\nhome,walk,1\npark,walk,1\n", "the action \"bus\" of the state \"home\" has no row")]
    public void A_faulty_table_is_refused_with_its_place(string table, string message) =>
        Assert.That(
            () => Read(table),
            Throws.TypeOf<InputException>().With.Message.Contains("m.features.csv").And.Message.Contains(message));

    [TestCase("state,remark,x\nhome,\"far, but flat\",5\npark,,3\n", 1)]
    [TestCase("state,x,remark\nhome,5,2nd floor\npark,3,2024-01-02\n", 1)]
    [TestCase("state,x,remark\nhome,5,\npark,3,\ngoal,0,the end\n", 1)]
    [TestCase("state;\"by,state,or town\";x\nhome;here;5\npark;there;3\n", 1)]
    [TestCase(",state,x\n0,home,5\n1,park,3\n", 0)]
    [TestCase(",Unnamed: 0.1,Unnamed: 0,state,x\n0,0,0,home,5\n1,1,1,park,3\n", 0)]
    public void Remarks_and_the_numbers_of_rows_are_no_features(string table, int notes)
    {
        var warnings = new Warnings();
        var features = Read(table, warnings).Problem.StateFeatures!;
        Assert.That(features.Items, Is.EqualTo([new Feature("x", 3, 5)]));
        Assert.That(ValuesOf(features, 0), Is.EqualTo([5.0]));
        Assert.That(warnings, Has.Count.EqualTo(notes).And.All.Contains("holds text"));
    }

    [Test]
    public void A_quoted_heading_names_one_feature_and_truth_is_a_number()
    {
        var features = Read("state,\"km, by road\",dry\nhome,5,True\npark,3,False\n").Problem.StateFeatures!;
        Assert.That(features.Items, Is.EqualTo([new Feature("km, by road", 3, 5), new Feature("dry", 0, 1)]));
    }

    [Test]
    public void Each_action_is_asked_for_its_name_once()
    {
        const int Actions = 200;
        var builder = new SspModelBuilder();
        builder.AddState();
        var table = "state,action,x\n";
        for (var action = 0; action < Actions; action++)
        {
            builder.AddAction().AddOutcome(SspModelBuilder.Goal, 1, 1);
            table += $"0,{action},{action}\n";
        }

        var asked = 0;
        string NameOf(int state, int action)
        {
            asked++;
            return $"{action}";
        }

        using var scratch = new Scratch();
        scratch.Write("m.features.csv", table);
        var model = builder.Build([(0, 1)], new() { Action = NameOf });
        model = Models.Files.FeatureTable.AddTo(model, scratch.PathOf("m.csv"), new Warnings());
        Assert.That(model.Problem.PairFeatures!.Items, Is.EqualTo([new Feature("x", 0, Actions - 1)]));
        Assert.That(asked, Is.EqualTo(Actions));
    }

    [Test]
    public void A_jani_models_features_are_its_variables_that_vary()
    {
        var features = JaniFiles.Read(JaniFiles.Counter).Problem.StateFeatures!;
        Assert.That(features.Items, Is.EqualTo([new Feature("x", 0, 1)]));
        Assert.That((ValuesOf(features, 0)[0], ValuesOf(features, 1)[0]), Is.EqualTo((0.0, 1.0)));
    }

    [Test]
    public void A_planning_problems_features_are_the_facts_that_hold()
    {
        var model = Planning.Read(Planning.Domain + Planning.Round);
        var features = model.Problem.StateFeatures!;
        Assert.That(model.Problem.StateCount, Is.GreaterThan(2));
        for (var state = 0; state < model.Problem.StateCount; state++)
        {
            var name = model.Labels.State(state);
            var holds = features.Items.Select(item => name.Contains(item.Name, StringComparison.Ordinal) ? 1.0 : 0);
            Assert.That(ValuesOf(features, state), Is.EqualTo(holds));
        }
    }

    private static SspModel Read(string table, Warnings? warnings = null)
    {
        using var scratch = new Scratch();
        scratch.Write("m.features.csv", table);
        return (SspModel)new ModelFiles(warnings ?? [], _ => null).Read(scratch.Write("m.csv", Model), new());
    }

    private static double[] ValuesOf(StateFeatures features, int state)
    {
        var vector = new FeatureVector();
        var values = new double[features.Items.Length];
        features.Get(state, vector);
        vector.CopyTo(values);
        return values;
    }
}
