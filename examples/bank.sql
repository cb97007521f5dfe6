-- A small bank. Run it with:  ./crowfoot -f examples/bank.sql

-- Consecutive DDL statements go to Spanner as one schema change.
CREATE TABLE account (
  id      INT64 NOT NULL,
  owner   STRING(100) NOT NULL,
  balance NUMERIC NOT NULL,
  CONSTRAINT no_overdraft CHECK (balance >= 0)
) PRIMARY KEY (id);

CREATE TABLE entry (
  id     INT64 NOT NULL,
  number INT64 NOT NULL,
  amount NUMERIC NOT NULL,
  memo   STRING(100)
) PRIMARY KEY (id, number), INTERLEAVE IN PARENT account ON DELETE CASCADE;

CREATE INDEX account_by_owner ON account (owner);

-- Outside a transaction, each statement commits by itself.
INSERT INTO account (id, owner, balance)
VALUES (1, 'Checking', 1000), (2, 'Savings', 250), (3, 'Travel', 0);

-- BEGIN makes no call: the first statement carries it.
BEGIN;
UPDATE account SET balance = balance - NUMERIC '120.50' WHERE id = 1;
UPDATE account SET balance = balance + NUMERIC '120.50' WHERE id = 2;
INSERT INTO entry (id, number, amount, memo)
VALUES (1, 1, NUMERIC '-120.50', 'To savings'), (2, 1, NUMERIC '120.50', NULL);
COMMIT;

-- This change is undone.
BEGIN;
UPDATE account SET balance = 1000000 WHERE id = 3;
ROLLBACK;

-- A read-only transaction takes no locks, and all its queries see one snapshot.
BEGIN;
SET TRANSACTION READ ONLY;
SELECT a.id, a.owner, a.balance, e.amount, e.memo
FROM account a LEFT JOIN entry e ON e.id = a.id
ORDER BY a.id;
SELECT SUM(balance) AS total FROM account;
COMMIT;
