using OpcBridge.Field.Ports.Linux;

namespace OpcBridge.Field.Tests.Ports;

public class WakeUpLeadTests
{
    [Theory]
    [InlineData(40, 80, 45, 55)]
    [InlineData(0, 0, 0, 0)]
    [InlineData(5000, 9000, 120, 120)]
    public void Lead_settles_at_the_lower_quartile_of_the_delays_and_within_its_bounds(int least, int most, int low, int high)
    {
        var (lead, random) = (new WakeUpLead(), new Random(1));
        var leads = new List<double>();

        for (var wait = 0; wait < 2000; wait++)
        {
            lead.Learn(TimeSpan.FromMicroseconds(random.Next(least, most)));
            leads.Add(lead.Value.TotalMicroseconds);
        }

        Assert.InRange(leads.Skip(200).Average(), low, high);
    }
}
