using static Arena.Models.Tests.Files.ModelText;

namespace Arena.Models.Tests.Files;

internal sealed class NetworkFileTests
{
    [TestCase("0 1 {'weight': 2.5}\n1 2 {'weight': 3}", 5.5)]
    [TestCase("0 1 {}\n1 2 {'name': 'a, b', 'weight': np.float64(3.0), 'failure': 0.5}", 7)]
    [TestCase("0,1,{'weight': 2.5}\n1,2,{'weight': 3}", 5.5)]
    [TestCase("from to cost\na b 2\nb c 3", 5)]
    [TestCase("Source,Target\na,b\nb,c", 2)]
    [TestCase("to from failure weight\nb a 0.5 2\nc b 0 3", 7)]
    [TestCase("source target\ntarget end", 2)]
    [TestCase("a,b,2\nb,c,3,0.5", 8)]
    [TestCase("a, b, 2\nb, c, 3", 5)]
    [TestCase("New York,Boston,2\nBoston,Los Angeles,3", 5)]
    [TestCase("a b 2,5\nb c 3", 5.5)]
    [TestCase("\"Portland, OR\",Boston,2\nBoston,\"Austin, TX\",3", 5)]
    [TestCase("\"from\" \"to\" \"cost\"\n\"Portland, OR\" b 2\n\"b\" \"New York\" 3", 5)]
    [TestCase("from,to,\"time (min, mean)\",cost,km\na,b,12,10,7", 10)]
    [TestCase("from to cost failure\na b 2\nb c 3 0.5", 8)]
    [TestCase("from\tto\tlen km\tcost\nNew York\tb\t9\t7", 7)]
    [TestCase("a;b;2,5\nb;c;3", 5.5)]
    [TestCase("0,0 0,1\n0,1 1,1", 2)]
    [TestCase("a b inf\na b 4\na b Infinity", 4)]
    public void An_edge_list_as_people_write_it_has_its_value(string text, double value) =>
        Assert.That(Value("m.edges", text), Is.EqualTo(value).Within(1e-9));

    [TestCase("from to capacity\na b 2", "line 1: the cost is \"capacity\"")]
    [TestCase("a b {'weight': 1, 'cost': 2}", "line 1: the link has the costs 1 and 2")]
    [TestCase("a,b,2\nb c 3", "line 2: the row has 1 entries")]
    [TestCase("from to cost\na b 2\nb c", "line 3: the row has 2 entries")]
    [TestCase("from,to,cost\na,b,", "line 2: the cost is empty")]
    [TestCase("from,to,cost,time\na,b,1,2", "line 1: the columns cost and time mean the same")]
    [TestCase("a b -inf", "line 1: the cost is \"-inf\"")]
    [TestCase("a b inf", "has no route to the goal")]
    [TestCase("a b 1.200\nb c 2,5", "line 1: the number \"1.200\" is ambiguous")]
    public void A_wrong_edge_list_is_refused_with_its_cause(string text, string message) =>
        AssertRefused("m.edges", text, message);

    [Test]
    public void An_infinite_time_closes_a_link_of_a_road_network() =>
        Assert.That(Value("m.tntp", "1 2 1 1 5 0 ;\n1 2 1 1 inf 0 ;"), Is.EqualTo(5).Within(1e-9));

    [TestCase("~ init_node term_node free_flow_time capacity length ;\n1 2 3 8 9 ;", 3)]
    [TestCase("~\tInit node\tTerm node\tCapacity\tFree Flow Time\tLength\t;\n\t1\t2\t8\t3\t9\t;", 3)]
    [TestCase("~ Init node Term node Capacity Length free_flow_time B ;\n1 2 8 9 3 7 ;", 3)]
    public void A_road_networks_header_says_which_entry_is_the_time(string text, double value) =>
        Assert.That(Value("m.tntp", text), Is.EqualTo(value).Within(1e-9));

    [Test]
    public void A_road_that_lacks_an_entry_is_refused() => AssertRefused(
        "m.tntp", "1 2 1 1 5 0 ;\n2 3 1 5 0 ;", "line 2: the row has 5 entries, but that on line 1 has 6");

    [Test]
    public void A_quoted_comma_in_the_heading_of_a_table_of_roads_shifts_no_column()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("roads.csv", "from,to,\"time (min, mean)\",cost,km\na,b,12,10,7\n");
        var model = NetworkModel.Read(file, new(), () => 0, new Warnings());
        Assert.That(Solver.Solve(model).StartValue, Is.EqualTo(10).Within(1e-9));
    }
}
