// Package storage holds the queries of the use cases, and the tables of the bot's
// own bookkeeping. Unlike the lasting records in package models, the Go types of
// those tables are no part of the public API. Rules and the audit log are stored
// by package permissions.
package storage

import (
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// batchSize keeps a statement within both databases' limits on parameters.
const batchSize = 500

// upsert stores rows, each in place of any with the same primary key.
func upsert[Rows any](tx *gorm.DB, rows *Rows) error {
	return tx.Clauses(clause.OnConflict{UpdateAll: true}).Create(rows).Error
}

// first returns the first row that a query finds, or nil.
func first[Row any](query *gorm.DB) (*Row, error) {
	var row Row
	if found := query.Limit(1).Find(&row); found.Error != nil || found.RowsAffected == 0 {
		return nil, found.Error
	}
	return &row, nil
}
