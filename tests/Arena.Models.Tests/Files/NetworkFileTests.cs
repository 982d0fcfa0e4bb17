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
    [TestCase("0,0 0,1\n0,1 1,1", 2)]
    [TestCase("a b inf\na b 4\na b Infinity", 4)]
    public void An_edge_list_as_people_write_it_has_its_value(string text, double value) =>
        Assert.That(Value("m.edges", text), Is.EqualTo(value).Within(1e-9));

    [TestCase("from to capacity\na b 2", "line 1: the cost is \"capacity\"")]
    [TestCase("a b {'weight': 1, 'cost': 2}", "line 1: the link has the costs 1 and 2")]
    [TestCase("a,b,2\nb c 3", "line 2: the row has 1 entries")]
    [TestCase("a b -inf", "line 1: the cost is \"-inf\"")]
    [TestCase("a b inf", "has no route to the goal")]
    [TestCase("a b 1.200\nb c 2,5", "line 1: the number \"1.200\" is ambiguous")]
    public void A_wrong_edge_list_is_refused_with_its_cause(string text, string message) =>
        AssertRefused("m.edges", text, message);

    [Test]
    public void An_infinite_time_closes_a_link_of_a_road_network() =>
        Assert.That(Value("m.tntp", "1 2 1 1 5 0 ;\n1 2 1 1 inf 0 ;"), Is.EqualTo(5).Within(1e-9));
}
