"""What the whole catch was like, from the fish that were measured, and the quotas that were weighed or aged."""
