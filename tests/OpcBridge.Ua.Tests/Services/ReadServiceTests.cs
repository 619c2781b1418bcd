using CsCheck;
using OpcBridge.Testing;
using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Nodes;
using OpcBridge.Ua.Sessions;
using OpcBridge.Ua.Tests.Support;
using static OpcBridge.Ua.Tests.Services.PlantServer;

namespace OpcBridge.Ua.Tests.Services;

public sealed class ReadServiceTests(PlantServer server) : IClassFixture<PlantServer>
{
    private const string Level = "ns=2;s=Line1.Tanks.Level";

    private static readonly DateTime Measured = new(2026, 3, 1, 11, 59, 58, DateTimeKind.Utc);
    private static readonly DateTime Received = Measured.AddSeconds(1);

    private TestClient Client => server.Observer;

    [Theory]
    [InlineData((int)TimestampsToReturn.Both, true, true)]
    [InlineData((int)TimestampsToReturn.Source, true, false)]
    [InlineData((int)TimestampsToReturn.Server, false, true)]
    [InlineData((int)TimestampsToReturn.Neither, false, false)]
    public async Task Value_comes_with_its_quality_and_the_times_asked_for(int times, bool hasSource, bool hasServer)
    {
        StatusCode quality = StatusCodes.UncertainEngineeringUnitsExceeded.WithHighLimit();
        server.Plant.Level.Update(new DataValue(5.2, quality, Measured, Received));

        DataValue value = await Client.ReadAsync(Item(Level), (TimestampsToReturn)times);

        Assert.Equal(new DataValue(5.2, quality, hasSource ? Measured : default, hasServer ? Received : default), value);
    }

    [Theory]
    [InlineData(Level, AttributeIds.DisplayName, null, null, "Level")]
    [InlineData(Level, AttributeIds.DataType, "", "", "i=11")]
    [InlineData(Level, AttributeIds.ValueRank, null, "Default Binary", "-1")]
    [InlineData(Level, AttributeIds.Value, null, "Default XML", "BadDataEncodingInvalid")]
    [InlineData(Level, AttributeIds.Executable, null, null, "BadAttributeIdInvalid")]
    [InlineData(Level, 0, null, null, "BadAttributeIdInvalid")]
    [InlineData("ns=2;s=Line1", AttributeIds.Value, null, null, "BadAttributeIdInvalid")]
    [InlineData("ns=2;s=line1", AttributeIds.NodeId, null, null, "BadNodeIdUnknown")]
    [InlineData("ns=77;s=Line1", AttributeIds.NodeId, null, null, "BadNodeIdUnknown")]
    [InlineData("i=2256", AttributeIds.Value, null, "Default XML", "BadDataEncodingUnsupported")]
    [InlineData("i=2255", AttributeIds.Value, "2", null, "[urn:opcbridge:plant]")]
    [InlineData("i=2255", AttributeIds.Value, "9", null, "BadIndexRangeNoData")]
    [InlineData("i=2255", AttributeIds.Value, "two", null, "BadIndexRangeInvalid")]
    [InlineData("i=47", AttributeIds.InverseName, null, null, "ComponentOf")]
    [InlineData("i=11", AttributeIds.DataTypeDefinition, null, null, "BadAttributeIdInvalid")]
    public async Task Each_item_gets_its_own_answer(string node, uint attribute, string? range, string? encoding, string expected)
    {
        DataValue value = await Client.ReadAsync(
            new ReadValueId { NodeId = NodeId.Parse(node), AttributeId = attribute, IndexRange = range, DataEncoding = new(encoding) });

        Assert.Equal(expected, value.Status.IsGood ? value.Value.ToString() : value.Status.ToString());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200)]
    public async Task Id_may_be_in_any_script_and_of_any_length(int repeats)
    {
        var channel = (VariableNode)server.Plant.Module.AddMember("<Input>", string.Concat(Enumerable.Repeat("液位", repeats)));
        channel.Set(1.5);

        Assert.Equal(1.5, (await Client.ReadAsync(channel.Id)).Value.AsDouble());
    }

    [Fact]
    public void Items_of_every_kind_are_answered_in_their_order_however_they_are_mixed()
    {
        server.Plant.Level.SetAnalog(new(0, 5, Nodes.TestPlant.Metre) { Precision = 3 });
        server.Plant.Level.Set(2.5);
        (ReadValueId Item, string Answer)[] kinds =
        [
            (Item(Level), "2.5"),
            (new() { NodeId = NodeId.Parse(Level), AttributeId = AttributeIds.Value, IndexRange = "", DataEncoding = new("") }, "2.5"),
            (Item($"{Level}.ValuePrecision"), "3"),
            (Item($"{Level}x"), "BadNodeIdUnknown"),
            (Item("ns=2;s="), "BadNodeIdUnknown"),
            (Item("ns=2;s=Line1"), "BadAttributeIdInvalid"),
            (Item("i=2259"), "0"),
            (new() { NodeId = NodeId.Parse(Level), AttributeId = AttributeIds.Value, IndexRange = "x" }, "BadIndexRangeInvalid"),
            (new() { NodeId = NodeId.Parse(Level), AttributeId = AttributeIds.DisplayName }, "Level"),
        ];
        var kind = Gen.Frequency((20, Gen.Int[0, 5]), (1, Gen.Int[6, kinds.Length - 1]));

        kind.Array[1, 200].ForAll(
            chosen =>
            {
                var request = new ReadRequest { NodesToRead = [.. chosen.Select(index => kinds[index].Item)] };
                var results = Client.CallAsync<ReadResponse>(request).GetAwaiter().GetResult().Results;
                Assert.Equal(
                    chosen.Select(index => kinds[index].Answer),
                    results.Select(value => value.Status.IsGood ? value.Value.ToString() : value.Status.ToString()));
            },
            count: 30);
    }

    [Theory]
    [InlineData(0, 0, 0, "BadNothingToDo")]
    [InlineData(501, 0, 0, "BadTooManyOperations")]
    [InlineData(1, -1, 0, "BadMaxAgeInvalid")]
    [InlineData(1, double.NaN, 0, "BadMaxAgeInvalid")]
    [InlineData(1, 0, 4, "BadTimestampsToReturnInvalid")]
    public async Task Senseless_request_is_refused_whole(int count, double maxAge, int times, string fault)
    {
        var request = new ReadRequest { NodesToRead = Items(Level, count), MaxAge = maxAge, TimestampsToReturn = (TimestampsToReturn)times };

        Assert.Equal(fault, (await FaultOf(Client.CallAsync<ReadResponse>(request))).ToString());
    }

    [Fact]
    public async Task Computed_value_is_worked_out_once_for_each_request()
    {
        int computations = 0;
        server.Plant.Bus.Variable("Diagnostics.Load").Compute(() => (double)++computations);
        var request = new ReadRequest { NodesToRead = Items("ns=2;s=Line1.Diagnostics.Load", 2) };

        DataValue[] first = (await Client.CallAsync<ReadResponse>(request)).Results;
        DataValue[] second = (await Client.CallAsync<ReadResponse>(request)).Results;

        Assert.Equal([1, 1, 2, 2], first.Concat(second).Select(value => value.Value.AsDouble()));
    }

    [Fact]
    public async Task Answer_too_large_for_the_client_is_a_fault_that_keeps_the_session()
    {
        TestClient small = await server.Host.ConnectAsync(hello: new TestHello(MaxMessage: 20_000));

        Assert.Equal(StatusCodes.BadResponseTooLarge,
            await FaultOf(small.CallAsync<ReadResponse>(new ReadRequest { NodesToRead = Items("i=2255", 500) })));
        Assert.Equal(0, (await small.ReadAsync(VariableIds.Server_ServerStatus_State)).Value.AsInt32());
    }

    [Theory]
    [InlineData(null, 1, false)]
    [InlineData("olga", 3, false)]
    [InlineData("erik", 3, true)]
    public async Task User_is_told_beforehand_what_its_role_allows(string? user, byte access, bool mayCall)
    {
        MethodNode calibrate = server.Plant.Module.Method("CalibrateZero");
        calibrate.OnCall(Role.Engineer, (_, _, _) => default);
        server.Plant.Level.OnWrite(Role.Operator, (_, _, _) => default);
        TestClient client = await server.Host.ConnectAsync(user: user);

        Assert.Equal(3, (await client.ReadAsync(server.Plant.Level.Id, AttributeIds.AccessLevel)).Value.AsByte());
        Assert.Equal(access, (await client.ReadAsync(server.Plant.Level.Id, AttributeIds.UserAccessLevel)).Value.AsByte());
        Assert.True((await client.ReadAsync(calibrate.Id, AttributeIds.Executable)).Value.AsBoolean());
        Assert.Equal(mayCall, (await client.ReadAsync(calibrate.Id, AttributeIds.UserExecutable)).Value.AsBoolean());
    }

    private static ReadValueId Item(string node) => new() { NodeId = NodeId.Parse(node), AttributeId = AttributeIds.Value };

    private static ReadValueId[] Items(string node, int count) => [.. Enumerable.Repeat(Item(node), count)];
}
