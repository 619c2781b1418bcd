using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Subscriptions.Publishing;

namespace OpcBridge.Ua.Tests.Subscriptions;

public sealed class PublishRequestTests : RigTests
{
    [Fact]
    public void Session_without_subscriptions_is_told_so() => Assert.Equal(StatusCodes.BadNoSubscription, Rig.Connect().Publish().Fault);

    [Fact]
    public void One_request_too_many_fails_the_oldest()
    {
        var calls = Enumerable.Range(0, Rig.Registry.Limits.MaxPublishRequests + 1).Select(_ => Client.Publish()).ToList();

        Assert.Equal(StatusCodes.BadTooManyPublishRequests, calls[0].Fault);
        Assert.All(calls.Skip(1), call => Assert.True(call.IsWaiting));
    }

    [Fact]
    public void Dead_and_overdue_requests_are_passed_over_and_cost_no_data()
    {
        Client.Monitor(Rig.Level);
        var (dead, overdue, living) = (Client.Publish(), Client.Publish(), Client.Publish());
        dead.IsWaiting = false;
        overdue.IsOverdue = true;

        Rig.Cycles();

        Assert.Equal(StatusCodes.BadTimeout, overdue.Fault);
        Assert.Equal(1u, living.Number);
        Assert.Equal([0], living.Numbers);
    }

    [Fact]
    public void Message_whose_connection_broke_under_it_goes_with_the_next_request()
    {
        Client.Monitor(Rig.Level);
        Client.Publish(new FakePublish { BreaksOnSend = true });
        Rig.Cycles();
        Rig.Update(Rig.Level, 1);

        var (first, second) = (Client.Publish(), Client.Publish());

        Assert.Equal((1u, 0, true), (first.Number, first.Numbers.Single(), first.Response.MoreNotifications));
        Assert.Equal((2u, 1), (second.Number, second.Numbers.Single()));
    }

    [Fact]
    public void Messages_are_available_until_they_are_acknowledged()
    {
        Client.Follow(Rig.Level);
        Rig.Update(Rig.Level, 1);
        Assert.Equal([1, 2], Client.NextCycle().Response.AvailableSequenceNumbers);
        Rig.Update(Rig.Level, 2);

        var call = Client.Publish(2, 2, 7);
        Rig.Cycles();

        Assert.Equal([StatusCodes.Good, StatusCodes.BadSequenceNumberUnknown, StatusCodes.BadSequenceNumberUnknown], call.Response.Results);
        Assert.Equal([1, 3], call.Response.AvailableSequenceNumbers);
    }

    [Fact]
    public void Republish_gives_the_message_as_it_was_sent()
    {
        Client.Monitor(Rig.Level);
        var sent = Client.NextCycle().Response.NotificationMessage;
        Rig.Update(Rig.Level, 1);
        Client.NextCycle();

        var again = Client.Republish(1);

        Assert.Equal((sent.SequenceNumber, sent.PublishTime), (again.SequenceNumber, again.PublishTime));
        Assert.Equal(sent.NotificationData, again.NotificationData);
    }

    [Fact]
    public void Republish_of_a_message_not_held_is_a_fault()
    {
        Client.Follow(Rig.Level);
        Client.Publish(1);

        Assert.Equal(StatusCodes.BadMessageNotAvailable, RigClient.FaultOf(() => Client.Republish(1)));
        Assert.Equal(StatusCodes.BadMessageNotAvailable, RigClient.FaultOf(() => Client.Republish(2)));
    }

    [Fact]
    public void Sequence_numbers_roll_over_to_one() => Assert.Equal(1u, MessageStream.After(uint.MaxValue));

    [Fact]
    public void Message_is_split_by_the_count_that_the_client_asked_for()
    {
        var client = Rig.Connect();
        client.Subscribe(maxNotifications: 2);
        client.Monitor(Rig.Level);
        client.Monitor(Rig.Flow);
        Rig.Update(Rig.Level, 1, 2);

        FakePublish[] calls = [client.NextCycle(), client.Publish(), client.Publish()];

        Assert.Equal([[0, 1], [0, 2], []], calls.Select(call => call.Numbers));
        Assert.Equal([true, false, null], calls.Select(call => call.Response?.MoreNotifications));
    }

    [Theory]
    [InlineData(200)]
    [InlineData(211)]
    [InlineData(229)]
    public void Message_is_split_by_the_size_that_the_client_takes(int size)
    {
        double[] values = [.. Enumerable.Range(1, 50).Select(number => (double)number)];
        Client.Follow(Rig.Level, new() { Queue = 50 });
        Rig.Update(Rig.Level, values);
        Rig.Cycles();

        List<FakePublish> calls = [];
        do
        {
            calls.Add(Client.Publish(new FakePublish { MaxBodySize = size }));
        }
        while (calls[^1].Response.MoreNotifications);

        Assert.Equal(values, calls.SelectMany(call => call.Numbers));
    }

    [Fact]
    public void Value_too_large_for_any_message_becomes_a_status_and_blocks_nothing()
    {
        var text = Rig.Add("Text", DataTypeIds.String);
        text.Set(new string('x', 500));
        Client.Monitor(text);
        Client.Monitor(Rig.Level);
        Rig.Cycles();

        var call = Client.Publish(new FakePublish { MaxBodySize = 200 });

        Assert.Equal([StatusCodes.BadEncodingLimitsExceeded.Value, Good], call.Statuses);
    }

    [Fact]
    public void Client_whose_limit_fits_no_message_gets_a_fault()
    {
        Client.Monitor(Rig.Level);
        Rig.Cycles();

        Assert.Equal(StatusCodes.BadResponseTooLarge, Client.Publish(new FakePublish { MaxBodySize = 20 }).Fault);
    }
}
